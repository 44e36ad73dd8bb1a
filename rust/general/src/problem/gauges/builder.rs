//! Making as few gauges and meters as the limits need.

use rustc_hash::FxHashMap;

use super::{GaugeInfo, Meter, Pricing};
use crate::ids::Event;
use crate::limits::{Scope, Site};
use crate::problem::{Enrolment, Limit, Owner};
use crate::spec::Spec;

/// A set's owner, with each limit and ruler that one gauge sums for it.
type Group = (Owner, Vec<(usize, usize)>);

pub fn build(
    spec: &Spec,
    limits: &[Limit],
    enrolment: &Enrolment,
    with_costs: bool,
) -> (Vec<GaugeInfo>, Vec<Meter>) {
    let mut builder = Builder::new(spec, limits, enrolment);
    for group in groups(limits, with_costs) {
        builder.add(&group);
    }
    (builder.gauges, builder.meters)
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
        if is_settled && fixed.is_empty() && limit.weight.is_none() {
            return;
        }
        fixed.sort_unstable();
        let pricing = self.pricing(limit, *owner, heads as f32);
        let meters = self.meters(terms, matches!(pricing, Pricing::Plain { .. }));
        if is_settled {
            let twin =
                *(self.settled.entry((meters.clone(), fixed.clone()))).or_insert(self.gauges.len());
            if let Some(twin) = self.gauges.get_mut(twin) {
                return twin.pricing.absorb(pricing);
            }
        }
        let Limit { kind, amount, weeks, .. } = *limit;
        let (slope, offset) =
            if kind.scope == Scope::Date { (1, 0) } else { kind.bound.line(amount) };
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
