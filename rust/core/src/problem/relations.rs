//! Rules that tie one event's time to another's: precedence and different days.

use std::collections::BTreeMap;

use super::Spec;
use crate::ids::{Event, Id, Lists};

/// Bounds the pairs that large series would make.
const MAX_SERIES_PAIRS: usize = 5_000_000;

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
    if series.values().map(|events| events.len().pow(2) / 2).sum::<usize>() > MAX_SERIES_PAIRS {
        return Err(format!(
            "too many pairs of events in a series; the limit is {MAX_SERIES_PAIRS}"
        ));
    }
    for events in series.values() {
        for &event in events {
            for &other in events {
                add(event, other, Rule::AnotherDay);
            }
        }
    }
    Ok(lists.into_iter().collect())
}
