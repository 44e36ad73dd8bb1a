//! Every rule on a pair of events that holds whatever sections are chosen.

use rustc_hash::FxHashMap;

use super::Enrolment;
use crate::ids::{Event, Id, Lists, Per};
use crate::links::{Kind, Test};
use crate::spec::Spec;

/// A kind of link with its amount.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub test: Test,
    pub amount: i32,
}

/// What a failing pair adds to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The soft cost.
    Cost,
    /// The hard rules that are broken.
    Blocks,
    /// The heads that clash in sections which they could leave.
    Clashes,
}

/// One event's side of a rule on a pair.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub other: Event,
    /// A position in `Problem::links`.
    pub link: u32,
    /// What failing adds, and to what.
    pub amount: f32,
    pub part: Part,
    /// Whether this event is listed before the other.
    pub leads: bool,
}

impl Tie {
    /// The `link` of two events that one person attends.
    pub const ATTENDEES: u32 = 0;
    const NO_OVERLAP: u32 = 1;

    /// If it only keeps two events apart, the zone that counts for travel: zone 0 has none.
    #[inline(always)]
    pub fn apart_from(&self, zone: u32) -> Option<u32> {
        (self.link <= Self::NO_OVERLAP).then_some(if self.link == Self::ATTENDEES {
            zone
        } else {
            0
        })
    }
}

#[derive(Debug)]
pub struct Ties {
    /// Ties that do not test rooms, in order of the other event.
    pub on_times: Lists<Tie>,
    /// The hard ones among those.
    pub hard: Lists<Tie>,
    pub on_rooms: Lists<Tie>,
    /// For each event, where its ties with each other event begin in `on_times`.
    firsts: Per<Event, FxHashMap<Event, u32>>,
}

impl Ties {
    pub fn new(spec: &Spec, enrolment: &Enrolment) -> Result<(Vec<Link>, Self), String> {
        let mut links =
            [Test::Attendees, Test::NoOverlap].map(|test| Link { test, amount: 0 }).to_vec();
        let mut numbers = FxHashMap::default();
        let mut ties = people(spec, enrolment);
        for link in spec.links.iter().filter(|link| link.weight != Some(0)) {
            let kind = Kind::named(&link.kind)?;
            let number = match kind.test {
                Test::Attendees => Tie::ATTENDEES,
                Test::NoOverlap => Tie::NO_OVERLAP,
                test => *numbers.entry((kind.name, link.amount)).or_insert_with(|| {
                    links.push(Link { test, amount: link.amount });
                    links.len() as u32 - 1
                }),
            };
            let (part, amount) = weighed(link.weight, 1);
            for (first, second) in kind.pairs(&link.events) {
                let tie =
                    |other, leads| Tie { other: Event(other), link: number, amount, part, leads };
                ties[first as usize].push(tie(second, number > Tie::NO_OVERLAP));
                ties[second as usize].push(tie(first, false));
            }
        }
        ties.iter_mut().for_each(merge);
        let ties = Self::sorted(&links, ties.iter().map(Vec::as_slice));
        Ok((links, ties))
    }

    pub fn hard_only(&self, links: &[Link]) -> Self {
        let is_hard = |tie: &&Tie| tie.part == Part::Blocks;
        let hard = |(on_times, on_rooms): (&[Tie], &[Tie])| {
            on_times.iter().chain(on_rooms).filter(is_hard).copied().collect()
        };
        let hard: Vec<Vec<Tie>> = self.hard.iter().zip(self.on_rooms.iter()).map(hard).collect();
        Self::sorted(links, hard.iter().map(Vec::as_slice))
    }

    fn sorted<'a>(links: &[Link], all: impl Iterator<Item = &'a [Tie]>) -> Self {
        let (mut on_times, mut hard, mut on_rooms) = <(Lists<_>, Lists<_>, Lists<_>)>::default();
        let mut firsts = Vec::new();
        for own in all {
            let tests_rooms =
                |tie: &Tie| matches!(links[tie.link as usize].test, Test::Rooms { .. });
            let (rooms, times): (Vec<Tie>, Vec<Tie>) = own.iter().partition(|tie| tests_rooms(tie));
            firsts.push(
                (0..times.len() as u32).rev().map(|at| (times[at as usize].other, at)).collect(),
            );
            hard.push(times.iter().copied().filter(|tie| tie.part == Part::Blocks));
            on_times.push(times);
            on_rooms.push(rooms);
        }
        Self { on_times, hard, on_rooms, firsts: firsts.into() }
    }

    /// An event's ties on times with one other event.
    #[inline(always)]
    pub fn between(&self, event: Event, other: Event) -> impl Iterator<Item = &Tie> {
        let from = self.firsts[event]
            .get(&other)
            .map_or(&[][..], |&at| &self.on_times[event][at as usize..]);
        from.iter().take_while(move |tie| tie.other == other)
    }
}

fn weighed(weight: Option<i64>, heads: u32) -> (Part, f32) {
    weight.map_or((Part::Blocks, 1.0), |weight| (Part::Cost, weight as f32 * heads as f32))
}

/// The ties of events that share a teacher, or an attendee who is sure to have both.
fn people(spec: &Spec, enrolment: &Enrolment) -> Vec<Vec<Tie>> {
    let count = spec.events.len();
    let mut attending = vec![Vec::new(); count];
    for attendee in enrolment.attendees.values() {
        for event in &attendee.fixed {
            attending[event.index()].push(attendee);
        }
    }
    let tie =
        |other, (part, amount)| Tie { other, link: Tie::ATTENDEES, amount, part, leads: false };
    // One row of counts serves each event in turn, so that memory follows the pairs that exist.
    let (mut shared, mut others) = (vec![0; count], Vec::new());
    let mut students_of = |event: Event| {
        let basket = spec.events[event.index()].basket;
        for attendee in &attending[event.index()] {
            for &other in &attendee.fixed {
                if shared[other.index()] == 0 {
                    others.push(other);
                }
                shared[other.index()] += attendee.heads;
            }
        }
        let tied = others.drain(..).filter_map(|other: Event| {
            let heads = std::mem::take(&mut shared[other.index()]);
            let together = basket.is_some() && basket == spec.events[other.index()].basket;
            (other != event && !together && spec.clash_cost != Some(0))
                .then(|| tie(other, weighed(spec.clash_cost, heads)))
        });
        tied.collect()
    };
    let mut ties: Vec<Vec<Tie>> = Event::all(count).map(&mut students_of).collect();
    for taught in &spec.teachers {
        for &event in taught {
            let others = taught.iter().filter(|&&other| other != event);
            ties[event as usize].extend(others.map(|&other| tie(Event(other), weighed(None, 1))));
        }
    }
    ties
}

/// Sorts one event's ties, and makes one of those that test the same.
fn merge(ties: &mut Vec<Tie>) {
    let test = |tie: &Tie| (tie.other, tie.link, tie.leads);
    ties.sort_unstable_by_key(|tie| (test(tie), tie.part == Part::Cost));
    ties.dedup_by(|later, kept| {
        let same = test(later) == test(kept);
        if same && kept.part == Part::Cost {
            kept.amount += later.amount;
        }
        same
    });
}
