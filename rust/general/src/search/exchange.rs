//! A Kempe chain: events at two times change over, with all that hard ties draw in.

use super::Search;
use super::knob::knob;
use crate::ids::Event;
use crate::time::Time;
use crate::timetable::Place;

/// An event and its new time.
#[derive(Clone, Copy, Debug)]
pub struct Exchanged {
    event: Event,
    time: usize,
    /// Whether it goes the same way as the first.
    forward: bool,
}

impl Search<'_> {
    /// Makes an exchange as a trial, and says whether every event found a place.
    pub(super) fn exchange(&mut self, first: Event, allowance: f32) -> bool {
        self.timetable.kernel.run(
            #[inline(always)]
            || self.gather(first).is_some() && self.may_pay(allowance) && self.change_over(),
        )
    }

    /// Draws a new time for an event, and finds all that must move if it does.
    #[inline(always)]
    fn gather(&mut self, first: Event) -> Option<()> {
        let (problem, ties) = (self.timetable.problem, &self.timetable.rules.ties);
        let from = self.timetable.meetings[first].time;
        let time = self.random.below(problem.times[first].len());
        let to = problem.times[first][time].time;
        if from.days == 0 || from.overlaps(to) {
            return None;
        }
        self.exchanged.clear();
        self.exchanged.push(Exchanged { event: first, time, forward: true });
        let longest = if self.chance(knob!("LONG_KEMPE", 0.02)) { 64 } else { knob!("KEMPE", 6.0) as usize };
        let mut next = 0;
        while let Some(&Exchanged { event, time, forward }) = self.exchanged.get(next) {
            next += 1;
            let timetable = &self.timetable;
            let mut blocks = timetable.quotes.committed(event, time)[crate::problem::Part::Blocks];
            let own = timetable.meeting(event, Place { time: time as u32, ..timetable.places[event] });
            for tie in &ties.hard[event] {
                if blocks <= 0.0 {
                    break;
                }
                let theirs = &timetable.meetings[tie.other];
                if !problem.fails(tie, &own, theirs) {
                    continue;
                }
                blocks -= 1.0;
                if self.exchanged.iter().any(|each| each.event == tie.other) {
                    continue;
                }
                // One that is in the way goes back; one that is left behind follows.
                let forward = forward != theirs.time.shares_day(own.time);
                let (from, to) = if forward { (from, to) } else { (to, from) };
                let time = self.shifted(tie.other, from, to)?;
                if self.exchanged.len() == longest {
                    return None;
                }
                self.exchanged.push(Exchanged { event: tie.other, time, forward });
            }
        }
        (self.exchanged.len() > 1).then_some(())
    }

    /// The time of an event that stands to its present one as `to` does to `from`, or the nearest.
    #[inline(always)]
    fn shifted(&self, event: Event, from: Time, to: Time) -> Option<usize> {
        let now = self.timetable.meetings[event].time;
        if knob!("CONTAIN", 1.0) > 0.0 && (now.start < from.start || now.end > from.end) {
            return None;
        }
        let start = now.start + to.start - from.start;
        let times = self.timetable.problem.times[event].iter();
        times.clone().position(|choice| (choice.time.days == to.days) & (choice.time.start == start) & choice.time.shares_week(now))
    }

    #[inline(always)]
    fn may_pay(&mut self, allowance: f32) -> bool {
        let moves = self.exchanged.iter().map(|each| (each.event, each.time));
        self.timetable.least_change(moves) <= allowance
    }

    #[inline(always)]
    fn change_over(&mut self) -> bool {
        let timetable = &mut self.timetable;
        self.exchanged.iter().for_each(|each| timetable.lift(each.event));
        let problem = timetable.problem;
        self.exchanged.sort_unstable_by_key(|each| problem.rooms(each.event).len());
        for index in 0..self.exchanged.len() {
            let Exchanged { event, time, .. } = self.exchanged[index];
            self.timetable.survey_one(event, time, &mut self.survey);
            let Some((room, _)) = self.free_room(event, time, f32::INFINITY, Place::NOWHERE) else {
                return false;
            };
            self.timetable.put(event, Place::new(time, room));
        }
        true
    }
}
