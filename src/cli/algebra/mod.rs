//! `cuspid algebra`

mod answer;

use std::ffi::OsString;

use serde_json::Value;

use super::{Status, terminal};
use crate::error::{Error, Result};
use crate::words::decimal;

/// Intersect, parametrize, implicitize and fit curves, exactly
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  cuspid algebra singular "y^2 = x^3 + x^2"
  cuspid algebra genus "x^4 + y^2 = 1"
  cuspid algebra intersect "x^2 + y^2 = 1" "y = x^2 - 1" --json
  cuspid algebra intersect "0,0 1,2 2,0" "0,1 1,-1 2,1"
  cuspid algebra inflections "y = x^4 - 6x^2"
  cuspid algebra discriminant "a*t^2 + b*t + c"
  cuspid algebra parametrize "x^2 + y^2 = 2x" --point 0,0
  cuspid algebra implicitize "t^2 - 1" "t^3 - t" 1
  cuspid algebra fit --circle 1,1 2,4 5,3"#)]
pub(super) struct Arguments {
    #[command(subcommand)]
    operation: Operation,

    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
}

#[derive(clap::Subcommand, serde::Deserialize)]
#[serde(tag = "operation", rename_all = "lowercase")]
enum Operation {
    /// Find a curve's singular points and their kinds
    #[command(after_help = r#"Example: cuspid algebra singular "(x^2 + y^2)^2 = x^2 - y^2""#)]
    Singular {
        /// Such as "y^2 = x^3 + x^2"
        equation: String,
    },
    /// Tell whether a curve is irreducible, and its genus
    #[command(after_help = r#"Example: cuspid algebra genus "x^3 y + y^3 + x""#)]
    Genus {
        /// Such as "x^4 + y^2 = 1"
        equation: String,
    },
    /// Find a curve's real inflections, at any degree
    #[command(after_help = r#"Example: cuspid algebra inflections "y = x^4 - 6x^2""#)]
    Inflections {
        /// Such as "x^4 + y^4 = x y"
        equation: String,
        /// List only those in this rectangle X0,Y0,X1,Y1, or polygon "X,Y X,Y X,Y ..."
        #[arg(long)]
        region: Option<String>,
    },
    /// Find where two curves meet, with multiplicities
    #[command(after_help = r#"Example: cuspid algebra intersect "x^2 + y^2 = y" "y = x^2""#)]
    Intersect {
        /// An equation "x^2 + y^2 = 1", Bézier points "0,0 1,2 2,0", or functions of t "t^2, t^3"
        first: String,
        /// Likewise
        second: String,
        /// One weight for each Bézier point of the first
        #[arg(long, value_name = "WEIGHTS")]
        first_weights: Option<String>,
        /// Likewise of the second
        #[arg(long, value_name = "WEIGHTS")]
        second_weights: Option<String>,
    },
    /// Take the discriminant of a polynomial
    #[command(after_help = r#"Example: cuspid algebra discriminant "x y^2 + y - 1" y"#)]
    Discriminant {
        /// Such as "a*t^2 + b*t + c"
        polynomial: String,
        /// The letter to eliminate [default: t, y or x, whichever occurs]
        variable: Option<char>,
    },
    /// Write a curve of genus 0 as rational functions of t
    #[command(after_help = r#"Example: cuspid algebra parametrize "x^2 + y^2 = 1" --point -1,0"#)]
    Parametrize {
        /// Such as "x^2 + y^2 = 2x"
        equation: String,
        /// A rational point on it to start from, such as 0,0
        #[arg(long, value_name = "X,Y")]
        point: Option<String>,
    },
    /// Find the equation of a parametric curve
    #[command(
        after_help = r#"Example: cuspid algebra implicitize --bezier "1,0 1,1 0,1" --weights 1,1,2"#
    )]
    Implicitize {
        /// X, Y and optionally W as polynomials in t; or Bézier points, in one argument
        #[arg(required_unless_present = "bezier", num_args = 1..=3)]
        curve: Vec<String>,
        /// Bézier points, such as "0,0 1,2 2,0"
        #[arg(long, value_name = "POINTS", conflicts_with = "curve")]
        bezier: Option<String>,
        /// One weight for each Bézier point
        #[arg(long)]
        weights: Option<String>,
    },
    /// Find the curve or circle through some points
    #[command(after_help = "Example: cuspid algebra fit 0,0 2,0 3,2 1,3 -1,1")]
    Fit {
        /// Such as 0,0 2,0 3,2 1,3 -1,1
        #[arg(required = true)]
        points: Vec<String>,
        /// The curve's degree [default: the lowest that fits any so many points]
        #[arg(long)]
        degree: Option<usize>,
        /// Fit a circle
        #[arg(long, conflicts_with = "degree")]
        circle: bool,
    },
}

/// An equation or point may start with `-`. As a typeset minus, which the parser takes too, it is
/// no flag, and flags may still follow it.
pub(super) fn shield_minus_signs(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if arguments.get(1).is_some_and(|command| command == "algebra") {
        for argument in &mut arguments {
            let rest = argument.to_str().and_then(|text| text.strip_prefix('-'));
            if let Some(rest) = rest.filter(|rest| !rest.starts_with('-') && *rest != "h") {
                *argument = format!("\u{2212}{rest}").into();
            }
        }
    }
    arguments
}

/// What `--json` prints, for an object that has the key `operation` and that operation's arguments.
pub(crate) fn answer_json(request: &str) -> Result<String> {
    let operation = serde_json::from_str(request).map_err(Error::usage)?;
    Ok(answer::of(&operation, true)?.into_iter().collect::<Value>().to_string())
}

pub(super) fn run(arguments: &Arguments) -> Result<Status> {
    let answer = answer::of(&arguments.operation, arguments.json)?;
    let line = |(key, value): &(&str, Value)| {
        let values = match value {
            Value::Array(values) if values.first().is_some_and(Value::is_object) => {
                values.iter().map(words).collect()
            }
            _ => vec![words(value)],
        };
        format!("{:<25}{}\n", key.replace('_', " "), values.join(&format!("\n{:25}", "")))
    };
    terminal::print(&match arguments.json {
        true => format!("{}\n", answer.into_iter().collect::<Value>()),
        false => answer.iter().map(line).collect(),
    })?;
    Ok(Status::Done)
}

/// A value for people, with an object's point first.
fn words(value: &Value) -> String {
    match value {
        Value::Null => "none".into(),
        Value::Bool(truth) => if *truth { "yes" } else { "no" }.into(),
        Value::Number(number) => decimal(number.as_f64().unwrap_or(f64::NAN), 12),
        Value::String(text) => text.clone(),
        Value::Array(values) if values.is_empty() => "none".into(),
        Value::Array(values) => {
            format!("({})", values.iter().map(words).collect::<Vec<_>>().join(", "))
        }
        Value::Object(members) => {
            let rest =
                members.iter().rev().filter(|(key, value)| *key != "point" && !value.is_null());
            rest.fold(words(&value["point"]), |text, (key, value)| {
                format!("{text}  {key} {}", words(value))
            })
        }
    }
}
