//! Limits on going from one building to another.

use super::Bound::{AtMost, Itself};
use super::Scope::{Date, Week};
use super::Site::Building;
use super::{Day, Kind};

pub const KINDS: &[Kind] = &[
    Kind::new("max_daily_building_changes", Date, AtMost, changes).by(Building),
    Kind::new("max_weekly_building_changes", Week, AtMost, changes).by(Building),
    Kind::new("building_gap", Date, Itself, hurried_changes).by(Building),
];

fn changes(day: &Day) -> i32 {
    minutes_to_change(day).count() as i32
}

fn hurried_changes(day: &Day) -> i32 {
    minutes_to_change(day).filter(|&minutes| minutes < day.amount).count() as i32
}

fn minutes_to_change(day: &Day) -> impl Iterator<Item = i32> {
    let housed = day.visits.iter().filter(|visit| visit.site != 0);
    let pairs = housed.clone().zip(housed.skip(1));
    pairs.filter(|(last, next)| last.site != next.site).map(|(last, next)| next.start - last.end)
}
