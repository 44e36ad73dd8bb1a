//! Students with the same events are peers, who are counted once and weighted.

slotwise_common::id!(PeerSet);

#[derive(Clone, Copy, Debug)]
pub struct Peers {
    pub set: PeerSet,
    pub size: u32,
}
