//! The main step. An event takes a place, and each event that it ejects takes a free place, or ejects
//! others in its turn, or waits. Events that hard links tie together follow one another this way.

use super::Search;
use super::places::Force;
use crate::ids::Event;
use crate::problem::Part;
use crate::time::Time;
use crate::timetable::Place;

/// The share of annealing's chains that open by force. Force is dear, but most of a full timetable can
/// change in no other way.
const FORCED: f32 = 0.75;
/// A chain stops forcing when it has ejected this many: from a placed event, and from a waiting one.
/// Longer chains reach further, and nearly all fail.
const LONGEST: usize = 7;
const LONGEST_FROM_WAITING: usize = 12;
/// The share of what an ejected event cost that is set aside for it. More gives up sooner.
const RESERVE: f32 = 0.15;
/// A forced place may cost more than is left, since ejections bring refunds: the first of a chain
/// this many times more, and any a few temperatures more.
const FIRST_REACH: f32 = 5.0;
const SPARE: f32 = 3.0;
/// The share of annealing's chains in which an event may eject two. Such chains seldom find an end,
/// but a long event has no other way past two short ones.
const BRANCHING: f32 = 0.1;
/// How often an ejected event that could wait tries force first.
const DEEPER: f32 = 0.6;

/// The share of forced chains whose first event may eject all that are linked to it, and the most that
/// it may. Such chains are long, and are the only way out of some costs.
const LEADING: f32 = 0.1;
const MOST_FOLLOWERS: usize = 40;

/// An event that a chain has yet to put back.
#[derive(Clone, Copy, Debug)]
pub struct Lifted {
    pub event: Event,
    /// What is set aside for putting it back. It is negative if the gap that it left has a cost.
    reserve: f32,
    /// The one time that it is to take, if any.
    target: Option<u32>,
}

/// How a chain begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    /// In a free place, or not at all.
    Free,
    /// By force.
    Forced,
    /// In a free place if there is a cheap one, and otherwise by force.
    Either,
}

/// What one event of a chain may do.
#[derive(Clone, Copy)]
struct Turn {
    budget: f32,
    /// The most that a free place may cost, if it may take one.
    free: Option<f32>,
    force: Option<Force>,
    may_wait: bool,
}

impl Search<'_> {
    /// Tries a chain, and says whether it was kept.
    pub(super) fn chain_step(&mut self, first: Event, opening: Opening) -> bool {
        let allowance = self.allowance();
        let is_whole = self.chain(first, opening, allowance, 1.0);
        self.timetable.settle(is_whole, allowance)
    }

    /// Tries a chain from a placed event, as annealing does.
    pub(super) fn event_step(&mut self, event: Event) -> bool {
        let opening = if self.chance(FORCED) { Opening::Forced } else { Opening::Free };
        self.chain_step(event, opening)
    }

    /// Tries a chain from any waiting event. There must be one.
    pub(super) fn waiting_step(&mut self) -> bool {
        let event = self.random.choose(self.timetable.waiting.members());
        self.chain_step(event, Opening::Either)
    }

    /// Makes a chain as a trial, and says whether it came to an end within the allowance. Clashes
    /// that students might escape count at `heed` times their price.
    pub(super) fn chain(
        &mut self,
        first: Event,
        opening: Opening,
        allowance: f32,
        heed: f32,
    ) -> bool {
        self.chain.clear();
        if self.timetable.meetings[first].is_placed() {
            self.eject(first, None);
        } else {
            self.chain.push(Lifted { event: first, reserve: 0.0, target: None });
        }
        self.put_back(opening, allowance, heed)
    }

    /// Tries a chain that begins by exchanging two days of one of a placed event's gauges. A day with
    /// limits on its gaps or its fewest hours may not survive being moved an event at a time.
    pub(super) fn day_swap_step(&mut self, event: Event) {
        let (problem, gauges) = (self.timetable.problem, &self.timetable.rules.gauges);
        let Some(gauge) = self.timetable.days.any_gauge(event, &mut self.random) else { return };
        let other = self.random.choose(&problem.times[event]).time;
        let days = [self.timetable.meetings[event].time.days, other.days];
        if days[0] == days[1] {
            return;
        }
        self.chain.clear();
        // Those that cannot keep their hours go last, and take what is left.
        for keeps_hours in [true, false] {
            for &each in &gauges.all[gauge].fixed {
                let now = self.timetable.meetings[each].time;
                let Some(side) = days.iter().position(|&days| days == now.days) else { continue };
                let then = Time::from((days[1 - side], now.weeks(), now.start, now.end));
                let target = problem.times[each].iter().position(|choice| choice.time == then);
                if target.is_some() == keeps_hours {
                    self.eject(each, target.map(|time| time as u32));
                }
            }
        }
        let allowance = self.allowance();
        let is_whole = self.put_back(Opening::Either, allowance, 1.0);
        self.timetable.settle(is_whole, allowance);
    }

    fn put_back(&mut self, opening: Opening, mut allowance: f32, heed: f32) -> bool {
        let Some(&first) = self.chain.first() else { return false };
        let was_waiting = self.timetable.origin(first.event).is_none();
        let followers = if opening == Opening::Forced { self.followers(first.event) } else { 0 };
        let reach = if was_waiting { LONGEST_FROM_WAITING } else { LONGEST + 2 * followers };
        let longest = self.chain.len() + reach;
        let branches = followers > 0 || !self.timetable.rules.has_costs || self.chance(BRANCHING);
        let (width, mut next) = (1 + usize::from(branches), 0);
        while let Some(&lifted) = self.chain.get(next) {
            let mut turn = self.turn(next, allowance, was_waiting, width);
            if self.chain.len() >= longest || (next, opening) == (0, Opening::Free) {
                turn.force = None;
            }
            if (next, opening) == (0, Opening::Forced) {
                turn.free = None;
                turn.force = turn.force.map(|force| force.leading(followers));
            }
            let place = self.timetable.kernel.run(
                #[inline(always)]
                || self.find_place(lifted, next == 0, turn, heed),
            );
            if let Some(place) = place {
                let touched = self.timetable.days.touched().len();
                allowance +=
                    (1.0 - heed) * self.timetable.clash_price * self.take(lifted.event, place);
                if turn.force.is_some() {
                    self.relieve(touched, longest);
                }
            } else if !turn.may_wait {
                return false;
            }
            next += 1;
        }
        self.timetable.change() <= allowance
            && self.pin.is_none_or(|pin| pin.holds(&self.timetable))
    }

    /// Now and then while annealing, how many events hard links may draw after an event. Those in a
    /// long list can only move all together.
    fn followers(&mut self, event: Event) -> usize {
        let rules = self.timetable.rules;
        if !(rules.has_costs && self.chance(LEADING)) {
            return 0;
        }
        let on_times = rules.ties.hard[event].iter().filter(|tie| tie.apart_from(0).is_none());
        let on_rooms = rules.ties.on_rooms[event].iter().filter(|tie| tie.part == Part::Blocks);
        (on_times.count() + on_rooms.count()).min(MOST_FOLLOWERS)
    }

    fn turn(&mut self, position: usize, allowance: f32, was_waiting: bool, width: usize) -> Turn {
        let (prices, own) = (&self.timetable.waiting_prices, self.chain[position]);
        // The change so far includes the prices of all who are out. They are refunded on being put back.
        let later = self.chain[position + 1..].iter().map(|each| each.reserve - prices[each.event]);
        let price = prices[own.event];
        let budget = allowance - self.timetable.change() - later.sum::<f32>() + price;
        let force = if was_waiting {
            Force::for_waiting(price, self.temperature, &mut self.random)
        } else {
            Force::for_placed(position == 0, width, self.temperature)
        };
        Turn {
            budget,
            // A place that costs more than waiting is no use, whatever else has been saved.
            free: Some(budget.min(price + own.reserve.max(0.0) + allowance)),
            force: Some(force),
            may_wait: position > 0 && price <= budget,
        }
    }

    /// A place for an event, with its blockers in `ejected`.
    #[inline(always)]
    fn find_place(
        &mut self,
        lifted: Lifted,
        is_first: bool,
        turn: Turn,
        heed: f32,
    ) -> Option<Place> {
        let Lifted { event, target, .. } = lifted;
        let most_blocks = turn.force.map_or(0.0, |force| force.most as f32);
        self.timetable.survey(event, most_blocks, heed, &mut self.survey);
        if let Some(target) = target {
            self.survey.close_all_but(target as usize);
        }
        self.ejected.clear();
        let shunned = self.timetable.origin(event).filter(|_| is_first).unwrap_or(Place::NOWHERE);
        if let Some(budget) = turn.free
            && let Some(place) = self.free_place(event, budget, shunned)
        {
            return Some(place);
        }
        let force = turn.force.filter(|_| !turn.may_wait || self.chance(DEEPER))?;
        let reach = if is_first && turn.budget > 0.0 { FIRST_REACH } else { 1.0 };
        self.forced_place(event, reach * turn.budget + SPARE * self.temperature, force)
    }

    /// Puts an event in a place, ejecting those in `ejected`. Gives the clashes that it meets there.
    pub(super) fn take(&mut self, event: Event, place: Place) -> f32 {
        let before = self.timetable.more_clashes();
        self.timetable.claim(event, place);
        let clashes = self.timetable.more_clashes() - before;
        while let Some(blocker) = self.ejected.pop() {
            self.eject(blocker, None);
        }
        self.timetable.move_in(event);
        clashes
    }

    pub(super) fn eject(&mut self, event: Event, target: Option<u32>) {
        let saved = self.timetable.lift(event);
        self.chain.push(Lifted { event, reserve: saved.min(RESERVE * saved), target });
    }

    /// Ejects an event of each hard limit that is now broken, among those touched since `from`.
    fn relieve(&mut self, from: usize, longest: usize) {
        for index in from..self.timetable.days.touched().len() {
            let gauge = self.timetable.days.touched()[index];
            if self.timetable.days.excess(gauge) > 0 && self.chain.len() < longest {
                let events = self.timetable.rules.gauges.all[gauge].fixed.len();
                if let Some(event) = self.timetable.relief(gauge, self.random.below(events)) {
                    self.eject(event, None);
                }
            }
        }
    }
}
