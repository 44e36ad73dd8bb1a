//! Typed indices, and the tables that they index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

pub trait Id: Copy + Eq {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;

    /// The first `count` ids.
    #[inline(always)]
    fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..count).map(Self::new)
    }
}

/// Declares a type of index.
#[macro_export]
macro_rules! id {
    ($name:ident) => {
        #[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            pub const NONE: Self = Self(u32::MAX);

            #[inline(always)]
            pub fn is_some(self) -> bool {
                self != Self::NONE
            }
        }

        impl $crate::ids::Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id!(Event);
id!(Room);
id!(Slot);

impl Slot {
    /// This slot and those after it, `length` in all.
    #[inline(always)]
    pub fn span(self, length: u32) -> impl Iterator<Item = Slot> + Clone {
        (self.0..self.0 + length).map(Slot)
    }
}

/// One value per id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Per<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Per<I, T> {
    pub fn filled(count: usize, value: T) -> Self
    where
        T: Clone,
    {
        vec![value; count].into()
    }

    pub fn from_fn(count: usize, value: impl FnMut(I) -> T) -> Self {
        I::all(count).map(value).collect::<Vec<T>>().into()
    }

    #[inline(always)]
    pub fn values(&self) -> &[T] {
        &self.0
    }

    #[inline(always)]
    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I, T> From<Vec<T>> for Per<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<I: Id, T> Index<I> for Per<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Per<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// One row of equal width per id, in one allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid<I, T> {
    cells: Vec<T>,
    width: usize,
    rows: PhantomData<I>,
}

impl<I: Id, T> Grid<I, T> {
    pub fn new(cells: Vec<T>, width: usize) -> Self {
        Self { cells, width, rows: PhantomData }
    }

    pub fn filled(rows: usize, width: usize, value: T) -> Self
    where
        T: Clone,
    {
        Self::new(vec![value; rows * width], width)
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn row(&self, id: I) -> &[T] {
        &self.cells[id.index() * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, id: I) -> &mut [T] {
        &mut self.cells[id.index() * self.width..][..self.width]
    }
}

impl<I: Id, J: Id, T> Index<(I, J)> for Grid<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (row, column): (I, J)) -> &T {
        &self.cells[row.index() * self.width + column.index()]
    }
}

impl<I: Id, J: Id, T> IndexMut<(I, J)> for Grid<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (I, J)) -> &mut T {
        &mut self.cells[row.index() * self.width + column.index()]
    }
}

/// One list per id, end to end in one allocation.
#[derive(Clone, Debug)]
pub struct Lists<T, I = Event> {
    bounds: Vec<u32>,
    items: Vec<T>,
    ids: PhantomData<I>,
}

impl<T, I> Default for Lists<T, I> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new(), ids: PhantomData }
    }
}

impl<T, I> Lists<T, I> {
    /// List `i` is `items[bounds[i]..bounds[i + 1]]`.
    pub fn new(bounds: Vec<u32>, items: Vec<T>) -> Self {
        assert!(bounds.is_sorted() && bounds.last() == Some(&(items.len() as u32)));
        Self { bounds, items, ids: PhantomData }
    }

    /// Adds the next id's list.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        self.bounds.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }
}

impl Lists<u32> {
    /// For lists of people, each person's events.
    pub fn by_person(&self) -> Vec<Vec<Event>> {
        let people = self.items.iter().max().map_or(0, |&last| last as usize + 1);
        let mut events = vec![Vec::new(); people];
        for event in Event::all(self.bounds.len() - 1) {
            for &person in &self[event] {
                events[person as usize].push(event);
            }
        }
        events
    }
}

impl<T, I, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T, I> {
    fn from_iter<A: IntoIterator<Item = L>>(all: A) -> Self {
        let mut lists = Self::default();
        all.into_iter().for_each(|list| lists.push(list));
        lists
    }
}

impl<T, I: Id> Index<I> for Lists<T, I> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, id: I) -> &[T] {
        &self.items[self.bounds[id.index()] as usize..self.bounds[id.index() + 1] as usize]
    }
}

impl<T, I: Id> IndexMut<I> for Lists<T, I> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut [T] {
        &mut self.items[self.bounds[id.index()] as usize..self.bounds[id.index() + 1] as usize]
    }
}
