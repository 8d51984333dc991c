//! Integers, decimals and fractions, as the rational numbers that they spell.

use dashu_ratio::RBig;

use super::Cursor;
use crate::error::Result;
use crate::exact::IBig;
use crate::limits::{NUMBER_DIGITS, NUMBER_EXPONENT};

impl<'a> Cursor<'a> {
    /// A signed decimal, or a fraction of two.
    pub fn number(&mut self) -> Result<RBig> {
        let numerator = self.signed_decimal()?;
        let end = self.offset;
        self.skip_space();
        if !self.eat('/') {
            self.offset = end;
            return Ok(numerator);
        }
        self.skip_space();
        let start = self.offset;
        match self.signed_decimal()? {
            zero if zero.is_zero() => Err(self.error_at(start, "division by zero")),
            denominator => Ok(numerator / denominator),
        }
    }

    /// `12`, `1.5`, `.5` or `2e-3`, without a sign.
    pub fn decimal(&mut self) -> Result<RBig> {
        let start = self.offset;
        let integer = self.digits();
        let fraction = if self.eat('.') { self.digits() } else { "" };
        if integer.len() + fraction.len() > NUMBER_DIGITS {
            let cause = format!("a number may have at most {NUMBER_DIGITS} digits");
            return Err(self.limit_at(start, cause));
        }
        let digits = [integer, fraction].concat().parse::<IBig>();
        let digits = digits.map_err(|_| self.error_at(start, "expected a number"))?;
        let exponent = self.exponent()? - fraction.len() as isize;
        let power = IBig::from(10).pow(exponent.unsigned_abs());
        Ok(match exponent {
            0.. => RBig::from(digits * power),
            _ => RBig::from_parts_signed(digits, power),
        })
    }

    fn signed_decimal(&mut self) -> Result<RBig> {
        Ok(if self.minus() { -self.decimal()? } else { self.decimal()? })
    }

    fn exponent(&mut self) -> Result<isize> {
        if !self.eat('e') && !self.eat('E') {
            return Ok(0);
        }
        let (start, sign) = (self.offset, if self.minus() { -1 } else { 1 });
        match self.digits() {
            "" => Err(self.expected("the digits of an exponent")),
            digits => match digits.parse::<usize>() {
                Ok(size) if size <= NUMBER_EXPONENT => Ok(sign * size as isize),
                _ => {
                    let cause = format!("an exponent must be within ±{NUMBER_EXPONENT}");
                    Err(self.limit_at(start, cause))
                }
            },
        }
    }

    /// Steps over a sign of either kind.
    fn minus(&mut self) -> bool {
        !self.eat('+') && self.eat('-')
    }

    fn digits(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_digit())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_what_they_spell() {
        for (text, fraction) in [
            ("007", "7"),
            ("0.1", "1/10"),
            ("−.25", "-1/4"),
            ("+3.", "3"),
            ("1.5E+3", "1500"),
            ("25e−3", "1/40"),
            ("1 / -3", "-1/3"),
            ("0.5/1e2", "1/200"),
        ] {
            assert_eq!(Cursor::new(text).number().unwrap().to_string(), fraction, "{text}");
        }
    }
}
