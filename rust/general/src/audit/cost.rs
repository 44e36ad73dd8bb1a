//! The exact soft cost.

use super::Audit;
use crate::ids::{Attendee, Event, Id};
use crate::links::Kind;
use crate::problem::{Limit, Link, Owner};

impl Audit<'_> {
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
}
