//! What a waiting event would cost at each of its times, and then in a room.

use super::days::Passage;
use super::quotes::{Parts, Quote};
use super::{Place, Timetable};
use crate::ids::Event;
use crate::problem::{Part, ROW};
use crate::time::{LANES, bits};

/// One event's times, priced. It is kept between steps for its memory.
#[derive(Debug, Default)]
pub struct Survey {
    quotes: Vec<Quote>,
    /// For each time, what it costs apart from the room, and how many hard ties it breaks.
    pub costs: Vec<f32>,
    pub blocks: Vec<f32>,
    /// What a unit of clashes was taken to cost.
    clash_price: f32,
    /// The times that have been priced in full.
    pub open: Vec<u32>,
    /// By row and date, what the event's gauges would gain.
    gains: Vec<[f32; ROW]>,
}

impl Timetable<'_> {
    /// Prices a waiting event's times that have at most `most_blocks`. Clashes count at `heed` times
    /// their price.
    #[inline(always)]
    pub fn survey(&mut self, event: Event, most_blocks: f32, heed: f32, survey: &mut Survey) {
        let (chunks, times) = (self.problem.times.lanes(event).len(), &self.problem.times[event]);
        survey.quotes.resize(chunks, Quote::default());
        self.quotes.quote(event, 0..chunks, (&self.moves, &self.meetings), &mut survey.quotes);
        survey.clash_price = heed * self.clash_price;
        survey.costs.resize(chunks * LANES, 0.0);
        survey.blocks.resize(chunks * LANES, 0.0);
        let columns =
            survey.costs.as_chunks_mut::<LANES>().0.iter_mut().zip(survey.blocks.as_chunks_mut().0);
        for (quote, (costs, blocks)) in survey.quotes.iter().zip(columns) {
            for lane in 0..LANES {
                costs[lane] =
                    quote[Part::Cost][lane] + survey.clash_price * quote[Part::Clashes][lane];
            }
            *blocks = quote[Part::Blocks];
        }
        survey.open.resize(times.len(), 0);
        let (mut count, has_costs) = (0, f32::from(self.rules.has_costs));
        for (index, ((time, cost), &blocks)) in
            times.iter().zip(&mut survey.costs).zip(&survey.blocks).enumerate()
        {
            *cost += has_costs * time.cost;
            survey.open[count] = index as u32;
            count += usize::from(blocks <= most_blocks);
        }
        survey.open.truncate(count);
        if self.days.has_preview(event) {
            self.add_previews(event, survey);
        }
    }

    #[inline(always)]
    fn add_previews(&mut self, event: Event, survey: &mut Survey) {
        let (times, gauges) = (&self.problem.times[event], &self.rules.gauges);
        let (rows, days) = (&gauges.rows[event], self.problem.spec.periods.len());
        let dates = days * self.problem.spec.weeks.len();
        survey.gains.clear();
        survey.gains.resize(rows.len() * dates, [f32::NAN; ROW]);
        for &index in &survey.open {
            let (time, hours) =
                (times[index as usize].time, self.hours(event, index as usize) as usize);
            let first =
                dates * rows.iter().take_while(|&&row| (row as usize) < hours / ROW).count();
            for week in bits(time.weeks()) {
                for day in bits(time.days) {
                    let gains = &mut survey.gains[first + week * days + day];
                    if gains[0].is_nan() {
                        *gains = self.days.preview(event, week, day, hours / ROW);
                    }
                    survey.costs[index as usize] += gains[hours % ROW];
                }
            }
        }
    }

    /// What a free room adds to the surveyed cost of a time; none if a hard tie then fails.
    #[inline(always)]
    pub fn room_cost(&mut self, event: Event, place: Place, survey: &Survey) -> Option<f32> {
        let (meeting, time) = (self.meeting(event, place), place.time as usize);
        let mut parts = Parts::default();
        self.add_room_parts(event, place, &meeting, &mut parts);
        if parts[Part::Blocks] + survey.blocks[time] > 0.0 {
            return None;
        }
        let passage = Passage { meeting: &meeting, hours: self.hours(event, time), arrives: true };
        Some(
            parts[Part::Cost]
                + survey.clash_price * parts[Part::Clashes]
                + self.crowding_price * self.heads_past(event, meeting.room) as f32
                + self.days.try_unpreviewed(event, passage),
        )
    }
}
