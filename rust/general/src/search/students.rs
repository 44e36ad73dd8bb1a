//! Steps that change who is in which section.

use super::Search;
use super::chain::Opening;
use super::knob::knob;
use crate::ids::{Attendee, Event, Request, Section};

/// A request's new way, and who takes its old one if that makes room.
#[derive(Clone, Copy, Debug)]
struct Transfer {
    request: Request,
    way: u32,
    partner: Option<Request>,
}

impl Search<'_> {
    /// Tries another way for a request. `friction` is the cost of any change, which keeps students
    /// with like courses together: scattered, they would tie every event to every other.
    pub(super) fn transfer_step(&mut self, request: Request, allowance: f32) -> bool {
        let Some(transfer) = self.any_transfer(request) else { return false };
        let timetable = &self.timetable;
        let has_gauges = |request| !timetable.rules.gauges.of_attendee[self.attendee(request)].is_empty();
        let is_simple = timetable.totals.crowding == 0
            && !has_gauges(request)
            && !transfer.partner.is_some_and(has_gauges);
        if is_simple && timetable.clash_price * self.more_clashes(transfer) > allowance {
            return false;
        }
        self.make(transfer);
        self.timetable.settle(true, allowance)
    }

    /// Moves an event with less heed of its students, then finds other sections for those who clash.
    pub(super) fn joint_step(&mut self, event: Event) -> bool {
        let (allowance, price) = (self.allowance(), self.timetable.clash_price);
        let opening = if self.chance(knob!("J_FORCED", 0.3)) { Opening::Forced } else { Opening::Free };
        let is_whole = self.chain(event, opening, allowance + knob!("J_SPARE", 2.0) * price, knob!("HEED", 0.5));
        if is_whole && self.timetable.change() > allowance {
            self.blockers.clear();
            self.blockers.extend(self.timetable.moved());
            for index in 0..self.blockers.len() {
                self.resection(self.blockers[index], allowance);
            }
        }
        self.timetable.settle(is_whole, allowance)
    }

    /// Two sections of one activity exchange their times and their students. The students' weeks stay
    /// as they were, so the sections' own teachers and costs decide.
    pub(super) fn swap_sections(&mut self, request: Request) -> bool {
        let (problem, allowance) = (self.timetable.problem, self.allowance());
        let ways = problem.enrolment.ways(request);
        let (own, other) = (self.timetable.way(request), &ways[self.random.below(ways.len())]);
        let mut differing = own.sections.iter().zip(&other.sections).filter(|(a, b)| a != b);
        let (Some((&first, &second)), None) = (differing.next(), differing.next()) else { return false };
        let events = || problem.section_events(first).zip(problem.section_events(second));
        let time_of = |event: Event, like: Event| {
            let time = self.timetable.meetings[like].time;
            problem.times[event].iter().position(|choice| choice.time == time)
        };
        let targets = events().flat_map(|(a, b)| [(a, time_of(a, b)), (b, time_of(b, a))]);
        let Some(targets) = targets.map(|(event, time)| Some((event, time?))).collect::<Option<Vec<_>>>() else { return false };
        let is_whole = self.chain_to(&targets, allowance, 0.0) && {
            let members = &self.timetable.sections.members;
            let (going, coming) = (members[first].clone(), members[second].clone());
            going.into_iter().all(|member| self.replace_section(member, first, second))
                && coming.into_iter().all(|member| self.replace_section(member, second, first))
        };
        self.timetable.settle(is_whole, allowance)
    }

    /// Gives a request the way that differs from its own in one section, if there is one.
    fn replace_section(&mut self, request: Request, old: Section, new: Section) -> bool {
        let wanted = self.timetable.way(request).sections.iter().map(|&own| if own == old { new } else { own });
        let mut ways = self.timetable.problem.enrolment.ways(request).iter();
        let way = ways.position(|way| way.sections.iter().copied().eq(wanted.clone()));
        way.inspect(|&way| self.timetable.enrol(request, way as u32)).is_some()
    }

    /// Takes the students of an event's section out of their clashes with it, until the trial is
    /// within the allowance or too many are stuck.
    fn resection(&mut self, event: Event, allowance: f32) {
        let enrolment = &self.timetable.problem.enrolment;
        let section = enrolment.section_of[event];
        let members = if section.is_some() { self.timetable.sections.members[section].len() } else { 0 };
        let mut stuck = 0;
        for index in 0..members {
            if self.timetable.change() <= allowance || stuck > knob!("STUCK", 4.0) as usize {
                return;
            }
            let member = self.timetable.sections.members[section][index];
            let attendee = self.attendee(member);
            let clashes = |search: &Self, other: Event| search.timetable.clash(event, other);
            let attended = self.timetable.attended(attendee);
            if !attended.iter().any(|&other| clashes(self, other)) || !attended.contains(&event) {
                continue;
            }
            let is_freed = enrolment.attendees[attendee].choices.iter().any(|&request| {
                let events = &self.timetable.way(request).events;
                events.iter().any(|&other| other == event || clashes(self, other)) && self.ease(request)
            });
            stuck += usize::from(!is_freed);
        }
    }

    /// Gives a request a way with fewer clashes, if a few draws find one.
    fn ease(&mut self, request: Request) -> bool {
        let ways = self.timetable.problem.enrolment.ways(request).len();
        for _ in 0..(knob!("LOOKS", 8.0) as usize).min(2 * ways - 2) {
            if let Some(transfer) = self.any_transfer(request)
                && self.own_more_clashes(transfer.request, transfer.way) < 0.0
                && (transfer.partner.is_none() || self.more_clashes(transfer) < 0.0)
            {
                self.make(transfer);
                return true;
            }
        }
        false
    }

    /// Draws another way for a request. If one of its sections is full, someone there changes places.
    #[inline(always)]
    fn any_transfer(&mut self, request: Request) -> Option<Transfer> {
        let (timetable, enrolment) = (&self.timetable, &self.timetable.problem.enrolment);
        let (ways, own) = (enrolment.ways(request), timetable.sections.ways[request]);
        let way = self.random.below(ways.len() - 1);
        let way = way + usize::from(way >= own as usize);
        let is_full = |&&section: &&_| {
            !ways[own as usize].sections.contains(&section)
                && timetable.sections.heads[section] + enrolment.heads(request) > timetable.places(section)
        };
        let full = ways[way].sections.iter().find(is_full);
        let members = full.map_or(&[][..], |&section| &timetable.sections.members[section]);
        if full.is_none() || timetable.totals.crowding > 0 && self.random.below(2) == 0 {
            return Some(Transfer { request, way: way as u32, partner: None });
        }
        let partner = *members.get(self.random.below(members.len()))?;
        let way = timetable.sections.ways[partner];
        (way != own && enrolment.requests[partner].menu == enrolment.requests[request].menu)
            .then_some(Transfer { request, way, partner: Some(partner) })
    }

    #[inline(always)]
    fn more_clashes(&self, transfer: Transfer) -> f32 {
        let own = self.timetable.sections.ways[transfer.request];
        self.own_more_clashes(transfer.request, transfer.way)
            + transfer.partner.map_or(0.0, |partner| self.own_more_clashes(partner, own))
    }

    #[inline(always)]
    fn own_more_clashes(&self, request: Request, way: u32) -> f32 {
        let timetable = &self.timetable;
        let new = &timetable.problem.enrolment.ways(request)[way as usize];
        let more = timetable.clashes_in(request, new) as f32
            - timetable.clashes_in(request, timetable.way(request)) as f32;
        more * timetable.clash_heads(self.attendee(request))
    }

    fn make(&mut self, Transfer { request, way, partner }: Transfer) {
        if let Some(partner) = partner {
            self.timetable.enrol(partner, self.timetable.sections.ways[request]);
        }
        self.timetable.enrol(request, way);
    }

    #[inline(always)]
    fn attendee(&self, request: Request) -> Attendee {
        self.timetable.problem.enrolment.requests[request].attendee
    }

    /// A request that has a choice; if `is_focused`, one that was lately troubled if there is any.
    #[inline(always)]
    pub(super) fn any_request(&mut self, is_focused: bool) -> Request {
        let choices = &self.timetable.problem.enrolment.choices;
        self.random.choose(if is_focused && !self.troubled.is_empty() { &self.troubled } else { choices })
    }

    /// Lists the requests whose ways have a clash, a crowded section or a broken limit.
    pub(super) fn find_troubled(&mut self) {
        let timetable = &self.timetable;
        let is_troubled = |&request: &Request| {
            let (way, attendee) = (timetable.way(request), self.attendee(request));
            let is_crowded = |&section| timetable.sections.heads[section] > timetable.places(section);
            let has_clashes = |&event: &Event| {
                let time = timetable.places[event].time as usize;
                timetable.meetings[event].is_placed()
                    && timetable.quotes.committed(event, time)[crate::problem::Part::Clashes] > 0.0
            };
            let is_broken = |&gauge| timetable.rules.gauges.all[gauge].is_hard() && timetable.days.excess(gauge) > 0;
            way.events.iter().any(has_clashes) && timetable.clashes_in(request, way) > 0
                || timetable.totals.crowding > 0 && way.sections.iter().any(is_crowded)
                || !timetable.days.broken.members().is_empty() && timetable.rules.gauges.of_attendee[attendee].iter().any(is_broken)
        };
        self.troubled = timetable.problem.enrolment.choices.iter().copied().filter(is_troubled).collect();
    }
}
