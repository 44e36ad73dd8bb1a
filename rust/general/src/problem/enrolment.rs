//! Who attends what for sure, and the ways in which they can take the rest.

use rustc_hash::FxHashMap;

use super::RoomChoice;
use crate::ids::{Attendee, Event, Id, Per, Request, Section};
use crate::spec::{AttendeeSpec, Spec};

/// The most ways in which the tied activities of one course may be taken.
const MAX_WAYS: usize = 1_000_000;

/// Sections that may be taken together.
#[derive(Clone, Debug)]
pub struct Way {
    pub sections: Vec<Section>,
    /// Their events, but for those that its takers attend whichever way they take.
    pub events: Vec<Event>,
}

/// An attendee's need of a way through a course, or through some of its activities that no parent
/// or configuration ties to the others.
#[derive(Clone, Copy, Debug)]
pub struct RequestInfo {
    pub attendee: Attendee,
    pub course: usize,
    /// A position in `menus`.
    pub menu: usize,
}

#[derive(Clone, Debug)]
pub struct AttendeeInfo {
    pub heads: u32,
    /// The events that it attends whichever ways it takes.
    pub fixed: Vec<Event>,
    pub requests: Vec<Request>,
    /// Those of its requests that have several ways.
    pub choices: Vec<Request>,
}

#[derive(Debug)]
pub struct Enrolment {
    pub attendees: Per<Attendee, AttendeeInfo>,
    pub requests: Per<Request, RequestInfo>,
    /// Lists of ways. One may be empty.
    pub menus: Vec<Vec<Way>>,
    /// All requests that have several ways.
    pub choices: Vec<Request>,
    /// The most heads of each section, by its limit and its events' largest rooms.
    pub limits: Per<Section, u32>,
    pub section_of: Per<Event, Section>,
}

impl Enrolment {
    pub fn new(spec: &Spec, room_lists: &[Vec<RoomChoice>]) -> Result<Self, String> {
        let strands = (spec.courses.iter())
            .map(|course| strands(spec, course))
            .collect::<Result<Vec<_>, _>>()?;
        let mut section_of = Per::filled(spec.events.len(), Section::NONE);
        for (section, own) in Section::all(spec.sections.len()).zip(&spec.sections) {
            own.events.iter().for_each(|&event| section_of[Event(event)] = section);
        }
        let (mut attendees, mut requests, mut menus) = (Vec::new(), Vec::new(), Vec::new());
        let mut known = FxHashMap::default();
        for (attendee, own) in Attendee::all(spec.attendees.len()).zip(&spec.attendees) {
            let fixed = own.events.iter().map(|&event| Event(event)).collect();
            let mut info =
                AttendeeInfo { heads: own.heads, fixed, requests: Vec::new(), choices: Vec::new() };
            let in_sections =
                own.events.iter().filter(|&&event| section_of[Event(event)].is_some());
            let in_sections: Vec<u32> = in_sections.copied().collect();
            for &course in &own.courses {
                for (number, strand) in strands[course].iter().enumerate() {
                    let given = strand.given(own);
                    let key = (course, number, given.clone(), in_sections.clone());
                    let (menu, common) = known.entry(key).or_insert_with(|| {
                        let (ways, common) = strand.menu(spec, &given, &in_sections);
                        menus.push(ways);
                        (menus.len() - 1, common)
                    });
                    let request = Request::new(requests.len());
                    requests.push(RequestInfo { attendee, course, menu: *menu });
                    info.fixed.extend(&*common);
                    info.requests.push(request);
                    info.choices.extend((menus[*menu].len() > 1).then_some(request));
                }
            }
            attendees.push(info);
        }
        Ok(Self {
            choices: attendees.iter().flat_map(|info| info.choices.iter().copied()).collect(),
            limits: Per::from_fn(spec.sections.len(), |section| limit(spec, room_lists, section)),
            attendees: attendees.into(),
            requests: requests.into(),
            menus,
            section_of,
        })
    }

    #[inline(always)]
    pub fn ways(&self, request: Request) -> &[Way] {
        &self.menus[self.requests[request].menu]
    }

    #[inline(always)]
    pub fn heads(&self, request: Request) -> u32 {
        self.attendees[self.requests[request].attendee].heads
    }
}

fn limit(spec: &Spec, room_lists: &[Vec<RoomChoice>], section: Section) -> u32 {
    let section = &spec.sections[section.index()];
    let most_seats = |&event: &u32| {
        let event = &spec.events[event as usize];
        let capacity = |choice: &RoomChoice| {
            spec.rooms.get(choice.room.index()).map_or(u32::MAX, |room| room.capacity)
        };
        Some(room_lists[event.rooms].iter().map(capacity).max()? - event.own_heads?)
    };
    section.events.iter().filter_map(most_seats).chain(section.limit).min().unwrap_or(u32::MAX)
}

/// Activities whose sections are chosen together.
struct Strand {
    sections: Vec<u32>,
    ways: Vec<Vec<u32>>,
}

impl Strand {
    fn given(&self, attendee: &AttendeeSpec) -> Vec<u32> {
        attendee.given.iter().copied().filter(|section| self.sections.contains(section)).collect()
    }

    /// The ways that hold all of `given`, and the events common to them, leaving out `attended`.
    fn menu(&self, spec: &Spec, given: &[u32], attended: &[u32]) -> (Vec<Way>, Vec<Event>) {
        let way = |sections: &Vec<u32>| Way {
            sections: sections.iter().map(|&section| Section(section)).collect(),
            events: (sections.iter())
                .flat_map(|&section| &spec.sections[section as usize].events)
                .filter(|event| !attended.contains(event))
                .map(|&event| Event(event))
                .collect(),
        };
        let allowed = self.ways.iter().filter(|way| given.iter().all(|each| way.contains(each)));
        let mut ways: Vec<Way> = allowed.map(way).collect();
        let mut common = ways.first().map_or_else(Vec::new, |way| way.events.clone());
        common.retain(|event| ways.iter().all(|way| way.events.contains(event)));
        for way in &mut ways {
            way.events.retain(|event| !common.contains(event));
        }
        (ways, common)
    }
}

/// Splits a course where it can, so that the ways of its activities add up and do not multiply.
fn strands(spec: &Spec, configurations: &[Vec<Vec<u32>>]) -> Result<Vec<Strand>, String> {
    let strand = |configurations: &[Vec<Vec<u32>>]| {
        let mut ways = Vec::new();
        for activities in configurations {
            extend(spec, activities, &mut Vec::new(), &mut ways)?;
        }
        Ok(Strand { sections: configurations.concat().concat(), ways })
    };
    let [activities] = configurations else { return Ok(vec![strand(configurations)?]) };
    let has_parent_in = |children: &[u32], parents: &[u32]| {
        let mut named = children.iter().filter_map(|&child| spec.sections[child as usize].parent);
        named.any(|parent| parents.contains(&parent))
    };
    let mut groups: Vec<Vec<Vec<u32>>> = Vec::new();
    for activity in activities {
        let is_tied = |group: &mut Vec<Vec<u32>>| {
            group
                .iter()
                .any(|other| has_parent_in(activity, other) || has_parent_in(other, activity))
        };
        let mut joined: Vec<_> = groups.extract_if(.., is_tied).flatten().collect();
        joined.push(activity.clone());
        groups.push(joined);
    }
    groups.into_iter().map(|group| strand(&[group])).collect()
}

/// Adds every way that begins with `chosen`, which has a section of each of the first activities.
fn extend(
    spec: &Spec,
    activities: &[Vec<u32>],
    chosen: &mut Vec<u32>,
    ways: &mut Vec<Vec<u32>>,
) -> Result<(), String> {
    let (settled, open) = activities.split_at(chosen.len());
    let mut parents = chosen.iter().filter_map(|&section| spec.sections[section as usize].parent);
    let is_passed_over = |parent| {
        !chosen.contains(&parent)
            && (open.is_empty() || settled.iter().any(|a| a.contains(&parent)))
    };
    if parents.any(is_passed_over) {
        return Ok(());
    }
    let Some(next) = open.first() else {
        ways.push(chosen.clone());
        return if ways.len() > MAX_WAYS {
            Err(format!("a course's sections can be combined in more than {MAX_WAYS} ways"))
        } else {
            Ok(())
        };
    };
    for &section in next {
        chosen.push(section);
        extend(spec, activities, chosen, ways)?;
        chosen.pop();
    }
    Ok(())
}
