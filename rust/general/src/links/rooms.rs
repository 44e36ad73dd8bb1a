//! Links on rooms.

use super::sequence::back_to_back;
use super::{Kind, Test};

pub const KINDS: &[Kind] = &[
    Kind::new("same_room", Test::Rooms { passes: |(_, a), (_, b), _| a == b }),
    Kind::new("different_rooms", Test::Rooms { passes: |(_, a), (_, b), _| a != b }),
    Kind::new(
        "same_room_if_back_to_back",
        Test::Rooms {
            passes: |(first, a), (second, b), terms| {
                a == b || !a.is_some() || !b.is_some() || !back_to_back(first, second, terms)
            },
        },
    ),
];
