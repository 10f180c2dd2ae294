//! A decimal as a count of units in its last place. Most fit a machine integer, which is far quicker.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Units {
    Small(u64),
    /// Never one that could be small.
    Other(BigInt),
}

impl From<BigInt> for Units {
    fn from(count: BigInt) -> Self {
        count.to_u64().map_or(Self::Other(count), Self::Small)
    }
}

impl Ord for Units {
    fn cmp(&self, other: &Self) -> Ordering {
        self.to_big().cmp(&other.to_big())
    }
}

impl PartialOrd for Units {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Units {
    /// `count` is a whole number, or else infinite.
    pub fn from_f64(count: f64) -> Option<Self> {
        count.to_u64().map(Self::Small).or_else(|| BigInt::from_f64(count).map(Self::from))
    }

    fn to_big(&self) -> BigInt {
        match self {
            Self::Small(count) => BigInt::from(*count),
            Self::Other(count) => count.clone(),
        }
    }

    /// Whether this is at most `lower + distance`.
    pub fn is_within(&self, distance: &Self, lower: &Self) -> bool {
        match (self, distance, lower) {
            (Self::Small(upper), Self::Small(distance), Self::Small(lower)) => {
                upper.saturating_sub(*lower) <= *distance
            }
            _ => self.to_big() <= lower.to_big() + distance.to_big(),
        }
    }

    /// Appends this many times `10^-places`.
    pub fn write(&self, places: u32, text: &mut String) {
        match self {
            Self::Small(count) => write_digits(itoa::Buffer::new().format(*count), places, text),
            Self::Other(count) => {
                text.extend(count.is_negative().then_some('-'));
                write_digits(&count.magnitude().to_string(), places, text);
            }
        }
    }
}

fn write_digits(digits: &str, places: u32, text: &mut String) {
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places as usize));
    text.push_str(if whole.is_empty() { "0" } else { whole });
    if places > 0 {
        text.push('.');
        (fraction.len()..places as usize).for_each(|_| text.push('0'));
        text.push_str(fraction);
    }
}
