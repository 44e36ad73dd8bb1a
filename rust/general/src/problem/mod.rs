//! A problem prepared for searching.

mod choices;
mod enrolment;
mod gauges;
mod limit;
mod narrow;
mod ties;
mod time_lists;

pub use choices::{RoomChoice, TimeChoice};
pub use enrolment::{Enrolment, Way};
pub use gauges::{GaugeInfo, Gauges, Pricing, ROW};
pub use limit::{Limit, Owner};
pub use ties::{Link, Part, Tie, Ties};
pub use time_lists::TimeLists;

use crate::ids::{Event, Grid, Id, Per, Room, Section};
use crate::limits::Site;
use crate::links::{Terms, Test};
use crate::spec::Spec;
use crate::time::Time;

/// When and where an event meets. The default is nowhere, and clashes with nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meeting {
    pub time: Time,
    pub room: Room,
    pub zone: u32,
}

impl Default for Meeting {
    fn default() -> Self {
        Self { time: Time::default(), room: Room::NONE, zone: 0 }
    }
}

impl Meeting {
    #[inline(always)]
    pub fn is_placed(&self) -> bool {
        self.time.days != 0
    }
}

#[derive(Debug)]
pub struct Problem {
    pub(crate) spec: Spec,
    pub(crate) times: TimeLists,
    room_lists: Vec<Vec<RoomChoice>>,
    travel: Grid<Room, i32>,
    pub(crate) longest_travel: i32,
    pub(crate) enrolment: Enrolment,
    pub(crate) limits: Vec<Limit>,
    pub(crate) links: Vec<Link>,
    /// The hard rules alone, for placing, and all rules.
    pub(crate) hard_rules: Rules,
    pub(crate) all_rules: Rules,
    baskets: Per<Event, u32>,
}

/// The rules that a search heeds.
#[derive(Debug)]
pub struct Rules {
    pub has_costs: bool,
    pub ties: Ties,
    pub gauges: Gauges,
}

impl Problem {
    /// Fails, with a message for the user, on an unknown kind or past a size limit.
    pub fn new(spec: Spec) -> Result<Self, String> {
        let room_lists = choices::room_lists(&spec);
        let enrolment = Enrolment::new(&spec, &room_lists)?;
        let limits = spec.limits.iter().map(Limit::new).collect::<Result<Vec<_>, _>>()?;
        let (links, ties) = Ties::new(&spec, &enrolment)?;
        let times = narrow::narrowed(&spec, &room_lists, &links, &ties, choices::times(&spec));
        let times = TimeLists::new(times);
        let rules = |has_costs, ties| Rules {
            has_costs,
            ties,
            gauges: Gauges::new(&spec, &limits, &enrolment, &times, has_costs),
        };
        // An event outside any basket gets a number of its own.
        let basket = |event: Event| spec.events[event.index()].basket.unwrap_or(!event.0);
        Ok(Self {
            hard_rules: rules(false, ties.hard_only(&links)),
            all_rules: rules(true, ties),
            travel: Grid::new(spec.travel.concat(), spec.travel.len()),
            longest_travel: spec.travel.iter().flatten().copied().max().unwrap_or(0),
            baskets: Per::from_fn(spec.events.len(), basket),
            times,
            room_lists,
            enrolment,
            limits,
            links,
            spec,
        })
    }

    /// How many events have no time or no room at all.
    pub fn unplaceable(&self) -> usize {
        self.events().filter(|&event| !self.is_placeable(event)).count()
    }

    /// The least amount by which a rule changes the cost; 1 if none does.
    pub(crate) fn least_weight(&self) -> f32 {
        let spec = &self.spec;
        let listed = spec.time_lists.iter().chain(&spec.room_lists).flat_map(|list| &list.costs);
        let dislikes = spec.events.iter().flat_map(|event| &event.dislikes).map(|(_, cost)| cost);
        let charges = spec.rooms.iter().flat_map(|room| &room.charges).map(|(_, cost)| cost);
        let links = spec.links.iter().filter_map(|link| link.weight);
        let limits = spec.limits.iter().filter_map(|limit| Some(limit.weight? * limit.factor));
        let weights = listed.chain(dislikes).chain(charges).copied().chain(links).chain(limits);
        weights.chain(spec.clash_cost).filter(|&weight| weight > 0).min().unwrap_or(1) as f32
    }

    pub(crate) fn is_placeable(&self, event: Event) -> bool {
        !self.times[event].is_empty()
    }

    pub(crate) fn event_count(&self) -> usize {
        self.spec.events.len()
    }

    pub(crate) fn events(&self) -> impl Iterator<Item = Event> + Clone + use<> {
        Event::all(self.event_count())
    }

    /// An event's rooms, cheapest and then snuggest first.
    #[inline(always)]
    pub(crate) fn rooms(&self, event: Event) -> &[RoomChoice] {
        &self.room_lists[self.spec.events[event.index()].rooms]
    }

    #[inline(always)]
    pub(crate) fn travel(&self, from_zone: u32, to_zone: u32) -> i32 {
        self.travel[(Room(from_zone), Room(to_zone))]
    }

    /// Whether one person could not attend both.
    #[inline(always)]
    pub(crate) fn clash(&self, first: &Meeting, second: &Meeting) -> bool {
        first.time.is_within(second.time, self.longest_travel)
            && first.time.gap(second.time) < self.travel(first.zone, second.zone)
    }

    /// Whether a student who has both must be able to attend both.
    #[inline(always)]
    pub(crate) fn can_clash(&self, first: Event, second: Event) -> bool {
        self.baskets[first] != self.baskets[second]
    }

    #[inline(always)]
    pub(crate) fn terms(&self, link: Link) -> Terms<'_> {
        Terms { amount: link.amount, periods: &self.spec.periods }
    }

    pub(crate) fn site(&self, site: Site, room: Room) -> u32 {
        match site {
            Site::Building if room.is_some() => self.spec.rooms[room.index()].building,
            Site::Room if room.is_some() => room.0 + 1,
            _ => 0,
        }
    }

    /// What a room itself charges for a time.
    #[inline(always)]
    pub(crate) fn charge(&self, room: Room, time: Time) -> i64 {
        let charges = self.spec.rooms.get(room.index()).map_or(&[][..], |room| &room.charges);
        charges.iter().filter(|(then, _)| time.overlaps(*then)).map(|&(_, cost)| cost).sum()
    }

    /// Whether two placed events pass a link's test, `first` being listed first.
    #[inline(always)]
    pub(crate) fn passes(&self, link: Link, first: &Meeting, second: &Meeting) -> bool {
        match link.test {
            Test::Attendees => !self.clash(first, second),
            Test::NoOverlap => !first.time.overlaps(second.time),
            Test::Times { passes, .. } => passes(first.time, second.time, self.terms(link)),
            Test::Rooms { passes } => {
                passes((first.time, first.room), (second.time, second.room), self.terms(link))
            }
        }
    }

    /// Whether a tie fails, for its own event's meeting and the other's.
    #[inline(always)]
    pub(crate) fn fails(&self, tie: &Tie, own: &Meeting, other: &Meeting) -> bool {
        if tie.link == Tie::ATTENDEES {
            return self.clash(own, other);
        }
        let (first, second) = if tie.leads { (own, other) } else { (other, own) };
        other.is_placed() && !self.passes(self.links[tie.link as usize], first, second)
    }

    /// The most heads of its section that a room can seat for an event.
    #[inline(always)]
    pub(crate) fn spare_seats(&self, event: Event, room: Room) -> u32 {
        match self.spec.events[event.index()].own_heads {
            Some(own) if room.is_some() => self.spec.rooms[room.index()].capacity - own,
            _ => u32::MAX,
        }
    }

    pub(crate) fn section_events(&self, section: Section) -> impl Iterator<Item = Event> {
        self.spec.sections[section.index()].events.iter().map(|&event| Event(event))
    }
}
