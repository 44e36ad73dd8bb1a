//! Judging a timetable from nothing but its places and ways. Whatever a search offers passes through
//! here, so its score is exact and it holds no fault, whatever the search's own sums say.

mod cost;
mod mend;

use slotwise_common::run::Candidate;

use crate::assignment::{Assignment, NONE};
use crate::ids::{Attendee, Event, Id, Per, Request, Room, Section};
use crate::limits::Scope;
use crate::problem::{Limit, Meeting, Owner, Problem, Way};
use crate::time::bits;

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

    fn excess(&self, limit: &Limit, ruler: usize, events: &[Event]) -> i64 {
        let (spec, kind) = (&self.problem.spec, limit.kind);
        let mut meetings: Vec<_> = events
            .iter()
            .map(|&event| self.meetings[event])
            .map(|at| (at.time, self.problem.site(kind.site, at.room)))
            .collect();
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
        let same_course = |&a: &Request, &b: &Request| {
            enrolment.requests[a].course == enrolment.requests[b].course
        };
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
