//! `certify eval`.

use super::common::{Common, Exit};
use super::{files, output};
use crate::api::Enclosure;
use crate::claims::InputError;
use serde_json::json;
use std::path::PathBuf;

/// Enclose the value of an expression
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  certify eval 'avg(A1(1.3))' --digits 30\n  certify eval 'wrs(Leap(1))' --with claims.toml"
)]
pub struct Arguments {
    /// An expression with no free variable
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: String,
    /// A claim file whose definitions and algorithms the expression may use
    #[arg(long, value_name = "FILE")]
    with: Option<PathBuf>,
    /// The enclosure is no wider than 10^-N * max(1, abs(value))
    #[arg(long, value_name = "N", default_value_t = 10)]
    digits: u32,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<Exit, InputError> {
    let library = files::library(arguments.with.as_deref(), common)?;
    let found = output::with_spinner(&arguments.expression, || {
        Enclosure::of(&arguments.expression, library.into(), arguments.digits, &common.options())
    })?;
    let shortfall =
        found.shortfall.as_ref().map(|shortfall| format!("{}; try: {}", shortfall.reason, shortfall.advice));
    if common.json {
        output::json(
            &json!({ "expression": arguments.expression, "lower": found.lower(), "upper": found.upper(), "digits": arguments.digits, "reached": found.is_within_digits(), "reason": shortfall }),
        );
    } else {
        output::line(format!("[{}, {}]", found.lower(), found.upper()));
        shortfall.inspect(|shortfall| output::complain(&format!("the width was not reached: {shortfall}")));
    }
    Ok(if found.is_within_digits() { Exit::Success } else { Exit::Undecided })
}
