//! A timetable as plain numbers, with its exact cost worked out from nothing else.

use crate::ids::{Attendee, Event, Id, Per, Request, Room, Section};
use crate::limits::Scope;
use crate::links::Kind;
use crate::problem::{Limit, Link, Meeting, Owner, Problem, Way};
use crate::time::bits;
use slotwise_common::run::Candidate;

/// Stands for no time, no room or no way.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// Each event's position in `Spec::times` and `Spec::rooms`.
    pub times: Vec<u32>,
    pub rooms: Vec<u32>,
    /// Each attendee's sections, as (attendee, section) in order of attendee.
    pub sections: Vec<(u32, u32)>,
}

/// An assignment laid out for judging. Its hard ties and rooms are sound already.
pub struct Audit<'p> {
    problem: &'p Problem,
    times: Vec<u32>,
    meetings: Per<Event, Meeting>,
    ways: Per<Request, u32>,
}

impl<'p> Audit<'p> {
    pub fn new(problem: &'p Problem, times: Vec<u32>, rooms: &[u32], ways: Vec<u32>) -> Self {
        let meeting = |event: Event| {
            let room = rooms[event.index()];
            problem.spec.times.get(times[event.index()] as usize).map_or_else(
                Meeting::default,
                |&time| Meeting {
                    time,
                    room: Room(room),
                    zone: problem.spec.rooms.get(room as usize).map_or(0, |room| room.zone),
                },
            )
        };
        let meetings = Per::from_fn(times.len(), meeting);
        Self { problem, times, meetings, ways: ways.into() }
    }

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
            let (Some(way), heads) = (self.way(request), enrolment.heads(request)) else { continue };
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

    /// The soft cost, as the checker counts it.
    pub fn cost(&self) -> i64 {
        let limits = self.problem.limits.iter().map(|limit| self.limit_cost(limit));
        let cost = i128::from(self.choice_cost() + self.link_cost())
            + self.clash_cost()
            + limits.sum::<i128>();
        cost.try_into().unwrap_or(i64::MAX)
    }

    fn choice_cost(&self) -> i64 {
        let spec = &self.problem.spec;
        let of_event = |event: Event| {
            let (own, meeting) = (&spec.events[event.index()], self.meetings[event]);
            let time = self.times[event.index()] as i32;
            let listed = spec.time_lists[own.times].iter().find(|&(each, _)| each == time)?.1;
            let room = meeting.room.0 as i32;
            let room = spec.room_lists[own.rooms].iter().find(|&(each, _)| each == room)?.1;
            let charge = self.problem.charge(meeting.room, meeting.time);
            Some(listed + spec.dislike(own, meeting.time) + room + charge)
        };
        self.problem.events().filter_map(of_event).sum()
    }

    fn link_cost(&self) -> i64 {
        let spec = &self.problem.spec;
        let mut cost = 0;
        for link in &spec.links {
            let (Some(weight), Ok(kind)) = (link.weight, Kind::named(&link.kind)) else { continue };
            let rule = Link { test: kind.test, amount: link.amount };
            for (first, second) in kind.pairs(&link.events) {
                let (a, b) = (&self.meetings[Event(first)], &self.meetings[Event(second)]);
                if a.is_placed() && b.is_placed() && !self.problem.passes(rule, a, b) {
                    cost += weight;
                }
            }
        }
        cost
    }

    fn clash_cost(&self) -> i128 {
        let spec = &self.problem.spec;
        let Some(weight) = spec.clash_cost else { return 0 };
        let of_attendee = |attendee: Attendee| {
            let events = self.attended(attendee);
            let with_earlier = |(index, &event): (usize, &Event)| {
                events[..index].iter().filter(|&&other| self.clash(event, other)).count() as i128
            };
            let pairs: i128 = events.iter().enumerate().map(with_earlier).sum();
            pairs * i128::from(spec.attendees[attendee.index()].heads)
        };
        i128::from(weight) * Attendee::all(spec.attendees.len()).map(of_attendee).sum::<i128>()
    }

    fn limit_cost(&self, limit: &Limit) -> i128 {
        let Some(weight) = limit.weight else { return 0 };
        let spec = &self.problem.spec;
        let of_set = |&(owner, ruler): &(Owner, usize)| {
            let heads = match owner {
                Owner::Attendee(attendee) => spec.attendees[attendee.index()].heads,
                _ => 1,
            };
            i128::from(heads) * i128::from(self.excess(limit, ruler, &self.set(limit, owner)))
        };
        let weighted = i128::from(weight) * limit.sets.iter().map(of_set).sum::<i128>();
        weighted / i128::from(limit.divisor(spec)) * i128::from(limit.factor)
    }

    fn excess(&self, limit: &Limit, ruler: usize, events: &[Event]) -> i64 {
        let (spec, kind) = (&self.problem.spec, limit.kind);
        let mut meetings: Vec<_> = events.iter().map(|&event| self.meetings[event]).map(|at| (at.time, self.problem.site(kind.site, at.room))).collect();
        meetings.sort_unstable_by_key(|&(time, site)| (time.start, time.end, site));
        let days = meetings.iter().fold(0, |days, (time, _)| days | time.days);
        let mut visits = Vec::new();
        let mut over = |weeks: u64| {
            let mut total = 0;
            visits.clear();
            for day in bits(days) {
                let (ruler, periods) = (&spec.rulers[ruler][day], &spec.periods[day]);
                for &(time, site) in &meetings {
                    if time.days >> day & 1 == 1 && time.weeks() & weeks != 0 {
                        limit.visit(ruler, (time.start, time.end), site, &mut visits);
                    }
                }
                if kind.scope == Scope::Term {
                    total = limit.value(ruler, periods, &visits);
                } else {
                    total += limit.value(ruler, periods, &visits);
                    visits.clear();
                }
            }
            i64::from(match kind.scope {
                Scope::Date => total,
                _ => kind.bound.excess(total, limit.amount),
            })
        };
        match kind.scope {
            Scope::Date | Scope::Week => {
                bits(limit.weeks).map(|week| i64::from(spec.weeks[week]) * over(1 << week)).sum()
            }
            Scope::AnyWeek | Scope::Term => over(limit.weeks),
        }
    }

    fn set(&self, limit: &Limit, owner: Owner) -> Vec<Event> {
        let mut events = match owner {
            Owner::Teacher(teacher) => {
                self.problem.spec.teachers[teacher].iter().map(|&event| Event(event)).collect()
            }
            Owner::Attendee(attendee) => self.attended(attendee),
            Owner::Nobody => limit.events.clone().unwrap_or_default(),
        };
        events.retain(|&event| limit.counts(event));
        events
    }

    fn attended(&self, attendee: Attendee) -> Vec<Event> {
        let own = &self.problem.spec.attendees[attendee.index()].events;
        let sections = self.sections(attendee);
        let in_sections = sections.flat_map(|section| self.problem.section_events(section));
        let further = in_sections.filter(|event| !own.contains(&event.0));
        own.iter().map(|&event| Event(event)).chain(further).collect()
    }

    fn sections(&self, attendee: Attendee) -> impl Iterator<Item = Section> {
        let requests = self.problem.enrolment.attendees[attendee].requests.iter();
        requests.filter_map(|&request| self.way(request)).flat_map(|way| &way.sections).copied()
    }

    /// In how many of its courses an attendee has no sections.
    fn unenrolled(&self, attendee: Attendee) -> usize {
        let enrolment = &self.problem.enrolment;
        let same_course =
            |&a: &Request, &b: &Request| enrolment.requests[a].course == enrolment.requests[b].course;
        let courses = enrolment.attendees[attendee].requests.chunk_by(same_course);
        courses.filter(|requests| self.ways[requests[0]] == NONE).count()
    }

    fn requests(&self) -> impl Iterator<Item = Request> + use<> {
        Request::all(self.ways.values().len())
    }

    fn way(&self, request: Request) -> Option<&'p Way> {
        self.problem.enrolment.ways(request).get(self.ways[request] as usize)
    }

    fn clash(&self, first: Event, second: Event) -> bool {
        self.problem.can_clash(first, second)
            && self.problem.clash(&self.meetings[first], &self.meetings[second])
    }
}

impl Candidate for Audit<'_> {
    type Assignment = Assignment;

    /// An attendee with no sections of a course counts as an event left out, with no seats.
    fn shortfall(&self) -> (usize, u64) {
        let spec = &self.problem.spec;
        let unplaced = self.problem.events().filter(|&event| !self.meetings[event].is_placed());
        let unenrolled = Attendee::all(spec.attendees.len()).map(|who| self.unenrolled(who));
        let seats = unplaced.clone().map(|event| spec.events[event.index()].seats);
        (unplaced.count() + unenrolled.sum::<usize>(), seats.sum())
    }

    fn to_assignment(&self) -> (Assignment, usize) {
        let rooms = self.meetings.values().iter().map(|meeting| meeting.room.0).collect();
        let sections = Attendee::all(self.problem.spec.attendees.len())
            .flat_map(|who| self.sections(who).map(move |section| (who.0, section.0)))
            .collect();
        (Assignment { times: self.times.clone(), rooms, sections }, self.times.len())
    }
}
