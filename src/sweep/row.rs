//! The bounds in a row: decimals with a fixed number of places, rounded outward.

use super::units::Units;
use crate::number::decimal::{self, Decimal};
use crate::number::{Double, Interval, Rational};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

pub const COLUMNS: [&str; 4] = ["avg_lower", "avg_upper", "wrs_lower", "wrs_upper"];

/// Places printed beyond the first digit of the width.
const EXTRA_PLACES: i32 = 2;
const NARROWEST: i32 = -100;

/// In units of the last place. A missing end is infinite.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bounds {
    pub lower: Option<Units>,
    pub upper: Option<Units>,
}

impl Bounds {
    /// Narrows one enclosure of a value by another.
    pub fn meet(self, other: Self) -> Self {
        Self { lower: self.lower.max(other.lower), upper: self.upper.into_iter().chain(other.upper).min() }
    }

    pub fn contains(&self, other: &Self) -> bool {
        self.clone().meet(other.clone()) == *other
    }
}

/// The average and the worst case, or `None` where the algorithm is undefined.
pub type Row = Option<[Bounds; 2]>;

/// How far apart printed bounds may be.
#[derive(Clone, Debug)]
pub struct Width {
    typed: Decimal,
    places: u32,
    /// The width in units of the last place, rounded down.
    units: Units,
    /// Encloses the number of those units in 1.
    scale: Double,
    approximate: f64,
}

impl std::str::FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let value = decimal::parse(&text.to_lowercase())?.value;
        if value < decimal::power_of_ten(NARROWEST) {
            return Err(format!("give a width of at least 1e{NARROWEST}, such as 1e-6"));
        }
        let places = (EXTRA_PLACES - decimal::first_place(&value)).max(EXTRA_PLACES);
        let scale = decimal::power_of_ten(places);
        Ok(Self {
            places: places.unsigned_abs(),
            units: (&value * &scale).to_integer().into(),
            scale: Double::from_rational(&scale, 53),
            approximate: value.to_f64().unwrap_or(1.0).min(1.0),
            typed: decimal::exact(&value).expect("it was read as a decimal"),
        })
    }
}

impl std::fmt::Display for Width {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.typed.fmt(formatter)
    }
}

impl Width {
    /// Roughly, for choosing how hard to work.
    pub fn approximate(&self) -> f64 {
        self.approximate
    }

    /// A tenth of a unit in this decimal place, and the rounding of both ends, fit within the width.
    pub fn first_place(&self) -> u32 {
        self.places - EXTRA_PLACES.unsigned_abs()
    }

    pub fn is_met_by(&self, bounds: &Bounds) -> bool {
        bounds
            .lower
            .as_ref()
            .zip(bounds.upper.as_ref())
            .is_some_and(|(lower, upper)| upper.is_within(&self.units, lower))
    }

    pub fn is_missed_by(&self, row: &Row) -> bool {
        row.iter().flatten().any(|bounds| !self.is_met_by(bounds))
    }

    pub fn round(&self, range: Double) -> Bounds {
        let scaled = range * self.scale;
        Bounds {
            lower: Units::from_f64(scaled.lower_f64().floor()),
            upper: Units::from_f64(scaled.upper_f64().ceil()),
        }
    }

    pub fn round_exact(&self, lower: Option<Rational>, upper: Option<Rational>) -> Bounds {
        let scale = decimal::power_of_ten(self.places as i32);
        Bounds {
            lower: lower.map(|end| (end * &scale).floor().to_integer().into()),
            upper: upper.map(|end| (end * &scale).ceil().to_integer().into()),
        }
    }

    /// Appends the four columns of bounds and the end of the line.
    pub fn write(&self, row: &Row, text: &mut String) {
        let Some(both) = row else { return text.push_str(",,,\n") };
        for (bounds, after) in both.iter().zip([',', '\n']) {
            for (end, infinite, after) in [(&bounds.lower, "-inf", ','), (&bounds.upper, "inf", after)] {
                match end {
                    Some(units) => units.write(self.places, text),
                    None => text.push_str(infinite),
                }
                text.push(after);
            }
        }
    }

    /// Reads back exactly what `write` writes.
    pub fn read(&self, text: &str) -> Option<Row> {
        let mut ends = text
            .trim_end()
            .split(',')
            .map(|end| end.replace('.', "").parse::<BigInt>().ok().map(Units::from));
        let mut bounds = || Some(Bounds { lower: ends.next()?, upper: ends.next()? });
        let row = if text.starts_with(',') { None } else { Some([bounds()?, bounds()?]) };
        let mut written = String::new();
        self.write(&row, &mut written);
        (written == text).then_some(row)
    }
}
