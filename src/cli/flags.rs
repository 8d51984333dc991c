//! Flags that several commands share.

use std::num::NonZeroUsize;

use crate::{Options, Simd};

#[derive(clap::Args)]
#[command(next_help_heading = "Variable fonts")]
pub(super) struct Variations {
    /// Read them at this location, such as wght=650,wdth=80
    #[arg(long, value_name = "AXIS=VALUE,...", value_delimiter = ',', value_parser = parse_assignment)]
    location: Vec<(String, f64)>,

    /// Read them at every named instance
    #[arg(long, conflicts_with = "location")]
    instances: bool,
}

impl Variations {
    pub fn apply(&self, options: &mut Options) {
        options.location.clone_from(&self.location);
        options.instances = self.instances;
    }
}

pub(super) fn parse_assignment(text: &str) -> Result<(String, f64), &'static str> {
    let parsed = text.split_once('=').and_then(|(name, value)| {
        let value = value.trim().parse::<f64>().ok().filter(|value| value.is_finite())?;
        Some((name.trim().to_owned(), value))
    });
    parsed.ok_or("expected a name, `=` and a number")
}

#[derive(clap::Args)]
#[command(next_help_heading = "Text tables (each is found from the file by default)")]
pub(super) struct Tables {
    /// What separates the cells: one character, tab or space
    #[arg(long, value_name = "CHARACTER", value_parser = parse_mark)]
    delimiter: Option<u8>,

    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", value_parser = parse_mark)]
    decimal: Option<u8>,

    /// The character encoding, such as windows-1252 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// The columns' names, such as id,x0,y0,x1,y1,x2,y2
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    names: Vec<String>,
}

impl Tables {
    pub fn apply(&self, options: &mut Options) {
        options.delimiter = self.delimiter;
        options.decimal = self.decimal;
        options.encoding.clone_from(&self.encoding);
        options.names.clone_from(&self.names);
    }
}

fn parse_mark(text: &str) -> Result<u8, &'static str> {
    match text {
        "tab" | r"\t" => Ok(b'\t'),
        "space" => Ok(b' '),
        "point" => Ok(b'.'),
        "comma" => Ok(b','),
        "semicolon" => Ok(b';'),
        _ if text.len() == 1 => Ok(text.as_bytes()[0]),
        _ => Err("expected one ASCII character, or tab, space, point, comma or semicolon"),
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "CAD files")]
pub(super) struct Cad {
    /// How far a curve may leave a plane, as a share of its size, and still be planar
    #[arg(long, value_name = "SHARE", value_parser = parse_size, default_value = "1e-6")]
    planarity: f64,

    /// Also read the curves in surfaces' parameter spaces
    #[arg(long)]
    parameter_space: bool,
}

impl Cad {
    pub fn apply(&self, options: &mut Options) {
        options.planarity = self.planarity;
        options.parameter_space = self.parameter_space;
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Machine")]
pub(super) struct Machine {
    /// Threads to compute on [default: every core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,

    /// Instruction set: auto, scalar, baseline, avx2 or avx512
    #[arg(long, value_name = "LEVEL", default_value = "auto")]
    simd: Simd,
}

impl Machine {
    pub fn apply(&self, options: &mut Options) {
        options.threads = self.threads;
        options.simd = self.simd;
    }
}

pub(super) fn parse_size(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|size| (0.0..f64::INFINITY).contains(size))
        .ok_or("expected a number, 0 or more")
}
