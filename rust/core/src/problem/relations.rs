//! Rules that tie one event's time to another's: precedence and different days.

use std::collections::BTreeMap;

use super::Spec;
use super::limits::{MAX_SERIES_PAIRS, pairs, require_within};
use crate::ids::{Event, Id, Lists};

/// How the other event stands to the one that holds the relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Earlier,
    Later,
    AnotherDay,
}

#[derive(Clone, Copy, Debug)]
pub struct Relation {
    pub other: Event,
    pub rule: Rule,
}

pub fn relations(spec: &Spec) -> Result<Lists<Relation>, String> {
    let mut lists = vec![Vec::new(); spec.events()];
    let mut add = |event: Event, other: Event, rule| {
        if event != other {
            lists[event.index()].push(Relation { other, rule });
        }
    };
    for &(earlier, later) in &spec.precedence {
        add(later, earlier, Rule::Earlier);
        add(earlier, later, Rule::Later);
    }
    let mut series = BTreeMap::<u32, Vec<Event>>::new();
    for event in Event::all(spec.events()) {
        if let Some(number) = spec.series[event] {
            series.entry(number).or_default().push(event);
        }
    }
    let in_series = series.values().map(|events| pairs(events.len())).sum();
    require_within(in_series, MAX_SERIES_PAIRS, "pairs of events in one series")?;
    for events in series.values() {
        for &event in events {
            for &other in events {
                add(event, other, Rule::AnotherDay);
            }
        }
    }
    Ok(lists.into_iter().collect())
}
