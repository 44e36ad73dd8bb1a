//! A timetable as plain numbers.

/// Stands for no time, no room or no way.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    /// Each event's position in `Spec::times` and `Spec::rooms`.
    pub times: Vec<u32>,
    pub rooms: Vec<u32>,
    /// Each attendee's sections, as (attendee, section) in order of attendee.
    pub sections: Vec<(u32, u32)>,
}
