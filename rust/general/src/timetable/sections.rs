//! Who is in which section, and what a change of way does.

use super::Timetable;
use super::days::{Passage, Shift};
use crate::assignment::NONE;
use crate::ids::{Attendee, Event, Per, Request, Section};
use crate::problem::{Problem, Way};

pub struct Sections {
    /// Each request's position in its menu.
    pub ways: Per<Request, u32>,
    /// Each attendee's events: those that are fixed, then those of the ways that it takes.
    attended: Per<Attendee, Vec<Event>>,
    pub heads: Per<Section, u32>,
    /// The requests in each section that could be in another, as last committed.
    pub members: Per<Section, Vec<Request>>,
    /// Under stress, a clash counts as the product of its events' weights.
    pub weights: Option<Per<Event, u32>>,
    /// The trial's changes, each with the way before it and the way after.
    journal: Vec<(Request, u32, u32)>,
}

impl Sections {
    /// With nobody enrolled.
    pub fn new(problem: &Problem) -> Self {
        let (enrolment, sections) = (&problem.enrolment, problem.spec.sections.len());
        let attended = enrolment.attendees.values().iter().map(|attendee| attendee.fixed.clone());
        Self {
            ways: Per::filled(enrolment.requests.values().len(), NONE),
            attended: attended.collect::<Vec<_>>().into(),
            heads: Per::filled(sections, 0),
            members: Per::filled(sections, Vec::new()),
            weights: None,
            journal: Vec::new(),
        }
    }

    /// Records a change of way, with no costs.
    #[inline(always)]
    fn switch(&mut self, problem: &Problem, request: Request, to: u32) {
        let (enrolment, from) =
            (&problem.enrolment, std::mem::replace(&mut self.ways[request], to));
        let (ways, heads) = (enrolment.ways(request), enrolment.heads(request));
        let attended = &mut self.attended[enrolment.requests[request].attendee];
        if let Some(old) = ways.get(from as usize) {
            attended.retain(|event| !old.events.contains(event));
            old.sections.iter().for_each(|&section| self.heads[section] -= heads);
        }
        if let Some(new) = ways.get(to as usize) {
            attended.extend(&new.events);
            new.sections.iter().for_each(|&section| self.heads[section] += heads);
        }
    }
}

/// What stands for not being enrolled yet.
static NO_WAY: Way = Way { sections: Vec::new(), events: Vec::new() };

impl<'p> Timetable<'p> {
    #[inline(always)]
    pub fn way(&self, request: Request) -> &'p Way {
        self.way_at(request, self.sections.ways[request])
    }

    #[inline(always)]
    fn way_at(&self, request: Request, way: u32) -> &'p Way {
        self.problem.enrolment.ways(request).get(way as usize).unwrap_or(&NO_WAY)
    }

    #[inline(always)]
    pub fn attended(&self, attendee: Attendee) -> &[Event] {
        &self.sections.attended[attendee]
    }

    /// The requests in an event's section that could be in another.
    pub fn members(&self, event: Event) -> &[Request] {
        let section = self.problem.enrolment.section_of[event];
        if section.is_some() { &self.sections.members[section] } else { &[] }
    }

    #[inline(always)]
    pub fn clash(&self, first: Event, second: Event) -> bool {
        self.problem.clash(&self.meetings[first], &self.meetings[second])
            && self.problem.can_clash(first, second)
    }

    #[inline(always)]
    fn weight(&self, first: Event, second: Event) -> u32 {
        self.sections.weights.as_ref().map_or(1, |weights| weights[first] * weights[second])
    }

    /// How many clashes a request's attendee would have in a way, in place of its own.
    #[inline(always)]
    pub fn clashes_in(&self, request: Request, way: &Way) -> u32 {
        let attended = self.attended(self.problem.enrolment.requests[request].attendee);
        let (own, mut count) = (&self.way(request).events, 0);
        for (index, &event) in way.events.iter().enumerate() {
            for &other in attended {
                if self.clash(event, other) && !own.contains(&other) {
                    count += self.weight(event, other);
                }
            }
            let inside = way.events[..index].iter().filter(|&&other| self.clash(event, other));
            count += inside.map(|&other| self.weight(event, other)).sum::<u32>();
        }
        count
    }

    /// What another way for a request would add to `Totals::clashes`.
    #[inline(always)]
    pub fn more_clashes_in(&self, request: Request, way: u32) -> f32 {
        let (old, new) = (self.way(request), self.way_at(request, way));
        let more = self.clashes_in(request, new) as f32 - self.clashes_in(request, old) as f32;
        more * self.clash_heads(self.problem.enrolment.requests[request].attendee)
    }

    /// What it would add to the scatter: for each pair of events, about the logarithm of the heads
    /// that they share. The less there is, the fewer pairs must be kept apart.
    pub fn more_scatter(&self, request: Request, way: u32) -> f32 {
        let attendee = self.problem.enrolment.requests[request].attendee;
        let (old, new) = (self.way(request), self.way_at(request, way));
        let (heads, mut sum) = (self.clash_heads(attendee), 0.0);
        for (event, arrives) in differences(old, new) {
            let (own, sign) = if arrives { (0.0, heads) } else { (heads, -heads) };
            let outside =
                self.attended(attendee).iter().filter(|other| !old.events.contains(other));
            for &other in outside.filter(|&&other| self.problem.can_clash(event, other)) {
                let shared = self.quotes.shared(event, other) / self.weight(event, other) as f32;
                sum += sign / (1.0 + shared - own);
            }
        }
        sum
    }

    /// The most heads that a section can take in the rooms that it has.
    #[inline(always)]
    pub fn places(&self, section: Section) -> u32 {
        let problem = self.problem;
        let seats = |event| problem.spare_seats(event, self.meetings[event].room);
        problem.section_events(section).map(seats).fold(problem.enrolment.limits[section], u32::min)
    }

    /// The heads by which a section is over its limit, and over each of its rooms.
    #[inline(always)]
    fn crowding(&self, section: Section) -> i64 {
        let (problem, heads) = (self.problem, self.sections.heads[section]);
        let seats = |event| problem.spare_seats(event, self.meetings[event].room);
        let bounds = problem.section_events(section).map(seats);
        let bounds = bounds.chain([problem.enrolment.limits[section]]);
        bounds.map(|bound| i64::from(heads.saturating_sub(bound))).sum()
    }

    /// What each of an attendee's clashes adds to `Totals::clashes`.
    #[inline(always)]
    pub fn clash_heads(&self, attendee: Attendee) -> f32 {
        match self.problem.spec.clash_cost {
            None => 1.0,
            Some(_) if self.rules.has_costs => {
                self.problem.enrolment.attendees[attendee].heads as f32
            }
            Some(_) => 0.0,
        }
    }

    /// Gives a request another way, in the trial. No event may move after this until it ends.
    pub fn enrol(&mut self, request: Request, way: u32) {
        let (problem, gauges) = (self.problem, &self.rules.gauges);
        let attendee = problem.enrolment.requests[request].attendee;
        let (old, new) = (self.way(request), self.way_at(request, way));
        self.totals.clashes += f64::from(self.more_clashes_in(request, way));
        let crowding = |timetable: &Self| {
            let left = old.sections.iter().filter(|section| !new.sections.contains(section));
            left.chain(&new.sections).map(|&section| timetable.crowding(section)).sum::<i64>()
        };
        let before = crowding(self);
        self.sections.journal.push((request, self.sections.ways[request], way));
        self.sections.switch(problem, request, way);
        self.totals.crowding += crowding(self) - before;

        let mut shift = Shift::default();
        for &gauge in &gauges.of_attendee[attendee] {
            let limit = &problem.limits[gauges.all[gauge].limit];
            for (event, arrives) in differences(old, new).filter(|&(event, _)| limit.counts(event))
            {
                if self.meetings[event].is_placed() {
                    let hours = self.hours(event, self.places[event].time as usize);
                    let passage = Passage { meeting: &self.meetings[event], hours, arrives };
                    self.days.pass_gauge(gauge, passage, &mut shift);
                }
            }
        }
        self.totals.add(shift);
    }

    pub(super) fn undo_enrolments(&mut self) {
        while let Some((request, from, _)) = self.sections.journal.pop() {
            self.sections.switch(self.problem, request, from);
        }
    }

    /// Goes through the trial's changes of way again, this time for the tables that only commits change.
    #[inline(always)]
    pub(super) fn commit_enrolments(&mut self) {
        let mut journal = std::mem::take(&mut self.sections.journal);
        for &(request, from, _) in journal.iter().rev() {
            self.sections.switch(self.problem, request, from);
        }
        for (request, from, to) in journal.drain(..) {
            self.trail.note_transfer(request, from);
            self.commit_enrolment(request, self.way(request), self.way_at(request, to));
            self.sections.switch(self.problem, request, to);
        }
        self.sections.journal = journal;
    }

    #[inline(always)]
    fn commit_enrolment(&mut self, request: Request, old: &Way, new: &Way) {
        let (problem, gauges) = (self.problem, &self.rules.gauges);
        if problem.enrolment.ways(request).len() < 2 {
            return;
        }
        for &section in &old.sections {
            let members = &mut self.sections.members[section];
            members
                .swap_remove(members.iter().position(|&each| each == request).expect("a member"));
        }
        new.sections.iter().for_each(|&section| self.sections.members[section].push(request));

        let attendee = problem.enrolment.requests[request].attendee;
        let heads = self.clash_heads(attendee);
        for (event, arrives) in differences(old, new) {
            for &gauge in &gauges.of_attendee[attendee] {
                if problem.limits[gauges.all[gauge].limit].counts(event) {
                    self.days.hold(gauge, event, arrives);
                }
            }
            if heads == 0.0 {
                continue;
            }
            let (way, heads) = if arrives { (new, heads) } else { (old, -heads) };
            let outside =
                self.sections.attended[attendee].iter().filter(|e| !old.events.contains(e));
            let stays = |other: &Event| old.events.contains(other) && new.events.contains(other);
            // A pair that both leave, or both arrive, is counted at the later of the two.
            let inside = way.events.iter().filter(|&other| *other < event || stays(other));
            for &other in outside.chain(inside).filter(|&&other| problem.can_clash(event, other)) {
                let weighed = heads * self.weight(event, other) as f32;
                self.quotes.share((event, other), weighed, &self.meetings);
            }
        }
    }
}

/// The events that a change of way leaves, and then those at which it arrives.
#[inline(always)]
fn differences(old: &Way, new: &Way) -> impl Iterator<Item = (Event, bool)> {
    let left = old.events.iter().filter(|event| !new.events.contains(event));
    let joined = new.events.iter().filter(|event| !old.events.contains(event));
    left.map(|&event| (event, false)).chain(joined.map(|&event| (event, true)))
}
