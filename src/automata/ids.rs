//! Numbers that stand for things. Each kind has a type of its own, so that a mix-up does not compile.

/// A position in a list of things of one kind.
pub trait Id: Copy {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
}

impl Id for u32 {
    #[inline]
    fn at(index: usize) -> Self {
        index as Self
    }

    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

/// Declares an [`Id`], by which vectors and slices can be indexed.
macro_rules! id_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub const fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::automata::Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self::at(index)
            }

            #[inline]
            fn index(self) -> usize {
                self.index()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(out)
            }
        }

        $crate::automata::id_type!(@indexing $name, [T]);
        $crate::automata::id_type!(@indexing $name, Vec<T>);
    };
    (@indexing $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    };
}
pub(crate) use id_type;

id_type! {
    /// A state of one automaton.
    State
}

impl State {
    pub const START: Self = Self(0);

    /// The same state in an automaton that has `count` others before those of its own.
    #[inline]
    pub fn shifted(self, count: u32) -> Self {
        Self(self.0 + count)
    }
}

id_type! {
    /// What an arc reads. Its user says what it stands for: a symbol, a pair, a tuple or a whole partition.
    ///
    /// An alphabet of several kinds has them in blocks, one after another. [`Label::plus`] leads from the first
    /// label of a block to its others, and [`Label::number_from`] back.
    #[derive(serde::Serialize, serde::Deserialize)]
    Label
}

/// The label of an arc that reads nothing.
pub const EPSILON: Label = Label(0);

impl Label {
    /// The first that reads something.
    pub const FIRST: Self = Self(1);

    /// The label of the thing at `position` of a list, since 0 is [`EPSILON`].
    #[inline]
    pub const fn of_position(position: usize) -> Self {
        Self::at(position + 1)
    }

    /// The inverse of [`Label::of_position`].
    #[inline]
    pub const fn position(self) -> usize {
        self.index() - 1
    }

    #[inline]
    pub const fn plus(self, number: u32) -> Self {
        Self(self.0 + number)
    }

    #[inline]
    pub const fn next(self) -> Self {
        self.plus(1)
    }

    /// Its number in the block that starts with `first`, unless it stands before that.
    #[inline]
    pub fn number_from(self, first: Self) -> Option<u32> {
        self.0.checked_sub(first.0)
    }

    /// This label and all that follow.
    pub fn onwards(self) -> impl Iterator<Item = Self> + Clone {
        (self.0..).map(Self)
    }

    /// This label and those that follow, up to but without `end`.
    pub fn until(self, end: Self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.0..end.0).map(Self)
    }

    /// All from [`Label::FIRST`] to this one.
    pub fn and_earlier(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Self::FIRST.until(self.next())
    }
}
