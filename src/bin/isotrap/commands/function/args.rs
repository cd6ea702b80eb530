//! The flags of `function`.

use clap::{Args, ValueEnum};

use crate::args::number;

pub const EXAMPLES: &str = "\
Examples:
  isotrap function --field 2^255-19 --degree 13 --format gp
  isotrap function --field 97 --degree 13 --curve 25,58
  isotrap function --field 47^2 --modulus 't^2+45*t+5' --degree 7 --curve 0,t";

#[derive(Args)]
pub struct Function {
    /// The number of elements, a prime power of up to 8192 bits
    #[arg(long, value_name = "Q")]
    pub field: String,
    /// A prime from 5 to 127, other than the characteristic
    #[arg(long, value_name = "L", value_parser = number::<u32>)]
    pub degree: u32,
    /// The polynomial in t that defines an extension field [default: one is found and printed]
    #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
    pub modulus: Option<String>,
    /// List all functions of y^2 = x^3 + A*x + B, or of the curve with five a-invariants
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    pub curve: Option<String>,
    /// How to find them
    #[arg(long, value_enum, default_value = "fast")]
    pub method: Method,
    /// How many random functions; it has no effect with --curve
    #[arg(long, default_value = "1", value_parser = number::<u32>)]
    pub count: u32,
    /// Repeat a run exactly
    #[arg(long, value_name = "N", value_parser = number::<u64>)]
    pub seed: Option<u64>,
    /// For people, for programs, or as definitions for PARI/GP or Sage
    #[arg(long, value_enum, default_value = "text")]
    pub format: FunctionFormat,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    /// From the canonical modular polynomial, where its formulas apply
    Fast,
    /// The paper's Algorithms 1 and 2
    Paper,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FunctionFormat {
    Text,
    Json,
    Gp,
    Sage,
}
