//! The engine's typed indices.

use slotwise_common::id;
pub use slotwise_common::ids::{Event, Grid, Id, Lists, Per, Room};

id!(Attendee);
id!(Gauge);
id!(Request);
id!(Section);
