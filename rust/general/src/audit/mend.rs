//! Making a timetable with faults valid, by leaving things out.

use super::Audit;
use crate::assignment::NONE;
use crate::ids::{Attendee, Event, Id, Per, Request, Section};
use crate::problem::{Limit, Meeting, Owner};

impl Audit<'_> {
    /// Takes attendees out of courses and events out of the week, until no hard rule is broken.
    pub fn mend(&mut self) {
        let problem = self.problem;
        for request in self.requests() {
            if self.way(request).is_none() {
                self.unenrol(request);
            }
        }
        if problem.spec.clash_cost.is_none() {
            Attendee::all(problem.spec.attendees.len()).for_each(|who| self.mend_clashes(who));
        }
        self.mend_crowding();
        for limit in problem.limits.iter().filter(|limit| limit.weight.is_none()) {
            limit.sets.iter().for_each(|&(owner, ruler)| self.mend_limit(limit, owner, ruler));
        }
    }

    fn mend_clashes(&mut self, attendee: Attendee) {
        for &request in &self.problem.enrolment.attendees[attendee].choices {
            let attended = self.attended(attendee);
            let clashes = |&event: &Event| attended.iter().any(|&other| self.clash(event, other));
            if self.way(request).is_some_and(|way| way.events.iter().any(clashes)) {
                self.unenrol(request);
            }
        }
    }

    fn mend_crowding(&mut self) {
        let (problem, enrolment) = (self.problem, &self.problem.enrolment);
        let places = |section: Section| {
            let seats = |event| problem.spare_seats(event, self.meetings[event].room);
            let limit = problem.spec.sections[section.index()].limit;
            problem.section_events(section).map(seats).chain(limit).min().unwrap_or(u32::MAX)
        };
        let mut places = Per::from_fn(problem.spec.sections.len(), places);
        for request in self.requests() {
            let (Some(way), heads) = (self.way(request), enrolment.heads(request)) else {
                continue;
            };
            if way.sections.iter().all(|&section| places[section] >= heads) {
                way.sections.iter().for_each(|&section| places[section] -= heads);
            } else {
                self.unenrol(request);
            }
        }
    }

    fn mend_limit(&mut self, limit: &Limit, owner: Owner, ruler: usize) {
        let events = self.set(limit, owner);
        let is_enrolled = match owner {
            Owner::Attendee(attendee) => self.unenrolled(attendee) == 0,
            _ => true,
        };
        loop {
            let placed = events.iter().copied().filter(|&event| self.meetings[event].is_placed());
            let placed: Vec<Event> = placed.collect();
            let is_judged = !limit.kind.mendable || is_enrolled && placed.len() == events.len();
            if !is_judged || self.excess(limit, ruler, &placed) == 0 {
                return;
            }
            let without = |&event: &Event| {
                let others: Vec<_> = placed.iter().copied().filter(|&e| e != event).collect();
                let left = if limit.kind.mendable { 0 } else { self.excess(limit, ruler, &others) };
                (left, self.problem.spec.events[event.index()].seats)
            };
            let Some(event) = placed.iter().copied().min_by_key(without) else { return };
            (self.times[event.index()], self.meetings[event]) = (NONE, Meeting::default());
        }
    }

    /// Takes the request's attendee out of all sections of its course.
    fn unenrol(&mut self, request: Request) {
        let enrolment = &self.problem.enrolment;
        let info = enrolment.requests[request];
        for &other in &enrolment.attendees[info.attendee].requests {
            if enrolment.requests[other].course == info.course {
                self.ways[other] = NONE;
            }
        }
    }
}
