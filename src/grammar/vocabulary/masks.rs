//! The memory of a [`FeatureSet`](crate::grammar::FeatureSet), which its copies share until one of them is changed.
//!
//! An Arabic set takes half a kilobyte, and a lexicon needs several for each stem. But few of those differ.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Masks(Arc<[u128]>);

impl Deref for Masks {
    type Target = [u128];

    #[inline]
    fn deref(&self) -> &[u128] {
        &self.0
    }
}

impl DerefMut for Masks {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u128] {
        Arc::make_mut(&mut self.0)
    }
}

impl FromIterator<u128> for Masks {
    #[inline]
    fn from_iter<T: IntoIterator<Item = u128>>(masks: T) -> Self {
        Self(masks.into_iter().collect())
    }
}
