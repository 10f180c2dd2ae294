//! Times `enclose` inside one process, for `integrals.py`.
//!
//! Takes a number of digits and an expression. Prints the seconds of the first call and of the fastest, and the bounds.

use evacert::{Claims, Options, enclose};
use std::time::{Duration, Instant};

/// As in `certify`.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Calls go on until there have been this many and they have taken this long, as they do for Arb.
const CALLS: usize = 5;
const TIME: Duration = Duration::from_millis(100);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [digits, expression] = &arguments[..] else { return Err("give the digits and an expression".into()) };
    let (digits, claims, options) = (digits.parse()?, Claims::built_in(), Options::default().jobs(1));
    let (began, mut times) = (Instant::now(), Vec::new());
    loop {
        let start = Instant::now();
        let value = enclose(expression, &claims, digits, &options)?;
        times.push(start.elapsed().as_secs_f64());
        if !value.is_within_digits() {
            return Err("the digits were not reached".into());
        }
        if times.len() >= CALLS && began.elapsed() >= TIME {
            let fastest = times.iter().copied().fold(f64::INFINITY, f64::min);
            println!("{} {fastest} {} {}", times[0], value.lower(), value.upper());
            return Ok(());
        }
    }
}
