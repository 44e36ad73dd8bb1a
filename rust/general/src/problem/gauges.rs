//! Limits as a search follows them. A gauge is one set of events with a meter for each day; limits
//! that only add up over dates share a gauge, so that a person's day is looked up once for all.

use rustc_hash::FxHashMap;

use super::{Enrolment, Limit, Owner, TimeChoice, TimeLists};
use crate::ids::{Attendee, Event, Gauge, Id, Lists, Per};
use crate::limits::{Scope, Site};
use crate::spec::Spec;
use crate::time::Hours;

/// How many hours one row of a preview covers.
pub const ROW: usize = 16;

/// What a day is worth: the values of some limits, each times a coefficient.
#[derive(Clone, Debug)]
pub struct Meter {
    /// A day that has the right periods and rulers.
    pub day: usize,
    /// Positions in `Problem::limits` and `Spec::rulers`, with the coefficient.
    pub terms: Vec<(usize, usize, f32)>,
}

/// How a gauge's excess becomes a cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pricing {
    /// Its days' values are costs for each head, so no excess is kept.
    Plain { heads: f32 },
    /// At a rate.
    Soft { rate: f32 },
    /// `factor * floor(weight * excess / divisor)`, where the gauge is the whole limit.
    Rounded { weight: i64, divisor: i64, factor: i64 },
    /// At its price for each `grain` of excess.
    Hard { grain: f32 },
}

#[derive(Clone, Debug)]
pub struct GaugeInfo {
    pub owner: Owner,
    /// One of its limits, which says what events count.
    pub limit: usize,
    pub scope: Scope,
    pub site: Site,
    pub weeks: u64,
    /// A week's excess is `max(0, slope * total + offset)`, for the total of its days' values.
    pub slope: i32,
    pub offset: i32,
    pub pricing: Pricing,
    /// For each day, a position in `meters`.
    pub meters: Vec<u32>,
    /// Its events, whichever ways are taken.
    pub fixed: Vec<Event>,
    /// Whether all of an event's times are priced on it at once. Lists are not: they are few to an
    /// event, and their days seldom repeat.
    pub is_previewed: bool,
}

#[derive(Debug)]
pub struct Gauges {
    pub all: Per<Gauge, GaugeInfo>,
    pub meters: Vec<Meter>,
    /// The gauges of attendees who have a choice of ways.
    pub of_attendee: Lists<Gauge, Attendee>,
    /// The distinct hours of all times, in rows. Equal lengths are together; spare ones are empty.
    pub hours: Vec<Hours>,
    /// For each of `Spec::times`, a position in `hours`.
    pub hours_of_time: Vec<u32>,
    /// The rows of `hours` that each event uses.
    pub rows: Lists<u32>,
}

/// A gauge's first limit, with each limit and ruler that it sums.
type Group = (Owner, Vec<(usize, usize)>);

impl Gauges {
    pub fn new(
        spec: &Spec,
        limits: &[Limit],
        enrolment: &Enrolment,
        times: &TimeLists,
        with_costs: bool,
    ) -> Self {
        let (hours, hours_of_time) = hours(spec);
        let rows_of = |event: Event| {
            let row = |choice: &TimeChoice| hours_of_time[choice.number as usize] / ROW as u32;
            let mut rows: Vec<u32> = times[event].iter().map(row).collect();
            rows.sort_unstable();
            rows.dedup();
            rows
        };
        let mut builder = Builder::new(spec, limits, enrolment);
        groups(limits, with_costs).into_iter().for_each(|group| builder.add(&group));
        let mut of_attendee = vec![Vec::new(); spec.attendees.len()];
        for (gauge, info) in Gauge::all(builder.gauges.len()).zip(&builder.gauges) {
            if let Owner::Attendee(attendee) = info.owner {
                of_attendee[attendee.index()].push(gauge);
            }
        }
        Self {
            rows: Event::all(spec.events.len()).map(rows_of).collect(),
            all: builder.gauges.into(),
            meters: builder.meters,
            of_attendee: of_attendee.into_iter().collect(),
            hours,
            hours_of_time,
        }
    }

    pub fn count(&self) -> usize {
        self.all.values().len()
    }
}

fn groups(limits: &[Limit], with_costs: bool) -> Vec<Group> {
    let (mut groups, mut positions) = (Vec::<Group>::new(), FxHashMap::default());
    let mut filters = FxHashMap::default();
    for (number, limit) in limits.iter().enumerate() {
        if limit.weight.is_some_and(|weight| !with_costs || weight * limit.factor == 0) {
            continue;
        }
        let filter = *filters.entry(&limit.events).or_insert(number);
        for &(owner, ruler) in &limit.sets {
            let alone = !(is_summed(limit, owner) && limit.weight.is_some());
            let key = (owner, filter, limit.weeks, alone.then_some(number));
            let position = *positions.entry(key).or_insert_with(|| {
                groups.push((owner, Vec::new()));
                groups.len() - 1
            });
            groups[position].1.push((number, ruler));
        }
    }
    groups
}

fn is_summed(limit: &Limit, owner: Owner) -> bool {
    limit.kind.scope == Scope::Date && limit.kind.site == Site::Nothing && owner != Owner::Nobody
}

struct Builder<'a> {
    spec: &'a Spec,
    limits: &'a [Limit],
    enrolment: &'a Enrolment,
    /// The minutes of a typical period: a hard limit counts that much excess as one fault.
    grain: f32,
    gauges: Vec<GaugeInfo>,
    meters: Vec<Meter>,
    meters_of: FxHashMap<Vec<(usize, usize)>, Vec<u32>>,
    /// Gauges whose events never change, by what makes two of them the same.
    settled: FxHashMap<(Vec<u32>, Vec<Event>), usize>,
}

impl<'a> Builder<'a> {
    fn new(spec: &'a Spec, limits: &'a [Limit], enrolment: &'a Enrolment) -> Self {
        let open = spec.periods.iter().flatten().filter(|period| period.open);
        let mut lengths: Vec<i32> = open.map(|period| period.end - period.start).collect();
        lengths.sort_unstable();
        let grain = lengths.get(lengths.len() / 2).map_or(1.0, |&minutes| minutes as f32);
        let (meters_of, settled) = Default::default();
        Self { spec, limits, enrolment, grain, gauges: vec![], meters: vec![], meters_of, settled }
    }

    fn add(&mut self, (owner, terms): &Group) {
        let limit = &self.limits[terms[0].0];
        let (mut fixed, heads, is_settled) = match *owner {
            Owner::Teacher(teacher) => {
                (self.spec.teachers[teacher].iter().map(|&event| Event(event)).collect(), 1, true)
            }
            Owner::Attendee(attendee) => {
                let info = &self.enrolment.attendees[attendee];
                (info.fixed.clone(), info.heads, info.choices.is_empty())
            }
            Owner::Nobody => (limit.events.clone().unwrap_or_default(), 1, true),
        };
        fixed.retain(|&event| limit.counts(event));
        fixed.sort_unstable();
        let pricing = self.pricing(limit, *owner, heads as f32);
        let meters = self.meters(terms, matches!(pricing, Pricing::Plain { .. }));
        if is_settled {
            let twin = *(self.settled.entry((meters.clone(), fixed.clone())))
                .or_insert(self.gauges.len());
            if let Some(twin) = self.gauges.get_mut(twin) {
                return twin.pricing.absorb(pricing);
            }
        }
        let Limit { kind, amount, weeks, .. } = *limit;
        let (slope, offset) = if kind.scope == Scope::Date { (1, 0) } else { kind.bound.line(amount) };
        self.gauges.push(GaugeInfo {
            owner: if is_settled { Owner::Nobody } else { *owner },
            limit: terms[0].0,
            scope: kind.scope,
            site: kind.site,
            weeks,
            slope,
            offset,
            pricing,
            meters,
            fixed,
            is_previewed: *owner != Owner::Nobody && kind.site == Site::Nothing,
        });
    }

    fn pricing(&self, limit: &Limit, owner: Owner, heads: f32) -> Pricing {
        match limit.weight {
            None => Pricing::Hard { grain: if limit.kind.in_minutes { self.grain } else { 1.0 } },
            Some(_) if is_summed(limit, owner) => Pricing::Plain { heads },
            Some(weight) if owner == Owner::Nobody => {
                Pricing::Rounded { weight, divisor: limit.divisor(self.spec), factor: limit.factor }
            }
            Some(_) => Pricing::Soft { rate: heads * self.rate(limit) },
        }
    }

    fn rate(&self, limit: &Limit) -> f32 {
        (limit.weight.unwrap_or(0) * limit.factor) as f32 / limit.divisor(self.spec) as f32
    }

    /// Each day's meter. Days that are alike share one, and so share what is known of it.
    fn meters(&mut self, terms: &[(usize, usize)], are_costs: bool) -> Vec<u32> {
        if let Some(known) = self.meters_of.get(terms) {
            return known.clone();
        }
        let spec = self.spec;
        let weighed = |&(limit, ruler): &(usize, usize)| {
            (limit, ruler, if are_costs { self.rate(&self.limits[limit]) } else { 1.0 })
        };
        let weighed: Vec<_> = terms.iter().map(weighed).collect();
        let mut meters: Vec<u32> = Vec::new();
        for day in 0..spec.periods.len() {
            let is_alike = |&other: &usize| {
                spec.periods[other] == spec.periods[day]
                    && terms.iter().all(|&(_, r)| spec.rulers[r][other] == spec.rulers[r][day])
            };
            meters.push(if let Some(other) = (0..day).find(is_alike) {
                meters[other]
            } else {
                self.meters.push(Meter { day, terms: weighed.clone() });
                self.meters.len() as u32 - 1
            });
        }
        self.meters_of.insert(terms.to_vec(), meters.clone());
        meters
    }
}

impl Pricing {
    /// Takes on the heads of another gauge that has the same events and meters.
    fn absorb(&mut self, twin: Self) {
        match (self, twin) {
            (Self::Plain { heads: own }, Self::Plain { heads: more })
            | (Self::Soft { rate: own }, Self::Soft { rate: more }) => *own += more,
            _ => {}
        }
    }
}

fn hours(spec: &Spec) -> (Vec<Hours>, Vec<u32>) {
    let mut distinct: Vec<Hours> = spec.times.iter().map(|time| (time.start, time.end)).collect();
    distinct.sort_unstable_by_key(|&(start, end)| (end - start, start));
    distinct.dedup();
    let mut hours = Vec::new();
    for alike in distinct.chunk_by(|a, b| a.1 - a.0 == b.1 - b.0) {
        if hours.len() % ROW + alike.len() > ROW {
            hours.resize(hours.len().next_multiple_of(ROW), (0, 0));
        }
        hours.extend(alike);
    }
    hours.resize(hours.len().next_multiple_of(ROW), (0, 0));
    let positions: FxHashMap<Hours, u32> = hours.iter().copied().zip(0..).collect();
    let of_time = spec.times.iter().map(|time| positions[&(time.start, time.end)]).collect();
    (hours, of_time)
}

impl GaugeInfo {
    #[inline(always)]
    pub fn is_hard(&self) -> bool {
        matches!(self.pricing, Pricing::Hard { .. })
    }

    /// The weeks under which it keeps an event of some weeks.
    #[inline(always)]
    pub fn weeks_seen(&self, weeks: u64) -> u64 {
        match self.scope {
            Scope::Date | Scope::Week => weeks & self.weeks,
            Scope::AnyWeek | Scope::Term => 1,
        }
    }

    /// A week's excess, from the total of its days' values.
    #[inline(always)]
    pub fn excess(&self, total: i32) -> i32 {
        (self.slope * total + self.offset).max(0)
    }
}
