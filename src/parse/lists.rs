//! Lists of numbers and of points.

use dashu_ratio::RBig;

use super::Cursor;
use crate::error::Result;
use crate::exact::IBig;

/// `1,2,1`, `1 2 1` or `[1, 2, 1]`.
pub(crate) fn numbers(text: &str) -> Result<Vec<RBig>> {
    let mut cursor = Cursor::new(text);
    cursor.skip_space();
    let closer = cursor.open();
    cursor.list(closer, Cursor::number)
}

/// `0,0 1,2`, `0 0, 1 2`, `(0, 0), (1, 2)` or `[[0, 0], [1, 2]]`.
pub(crate) fn points<const N: usize>(text: &str) -> Result<Vec<[RBig; N]>> {
    let mut cursor = Cursor::new(text);
    cursor.skip_space();
    // A first bracket is the first point's own, unless another follows or it closes last.
    let inner = cursor.rest().trim_end().strip_prefix(['(', '[']).unwrap_or("");
    let around_all = inner.trim_start().starts_with(['(', '['])
        || inner.find([')', ']']).is_some_and(|at| at + 1 == inner.len());
    let closer = if around_all { cursor.open() } else { None };
    let words: Vec<&str> = text.split_whitespace().collect();
    let spaced = words.windows(2).any(|pair| {
        pair[0].ends_with(|c: char| c.is_ascii_digit())
            && !pair[1].starts_with([',', ';', '/', ')', ']'])
    });
    cursor.list(closer, |cursor| cursor.point(spaced))
}

/// Points as [`points`] reads them, each as (x w, y w, w) in integers.
pub(crate) fn homogeneous_points(text: &str) -> Result<Vec<[IBig; 3]>> {
    let clear = |[x, y]: [RBig; 2]| {
        let w = IBig::from(x.denominator() * (&y * x.denominator()).denominator());
        [(x * &w).into_parts().0, (y * &w).into_parts().0, w]
    };
    Ok(points(text)?.into_iter().map(clear).collect())
}

impl Cursor<'_> {
    /// Steps over an opening bracket, and gives the one that closes it.
    fn open(&mut self) -> Option<char> {
        let (_, closer) = [('(', ')'), ('[', ']')].into_iter().find(|pair| self.eat(pair.0))?;
        self.skip_space();
        Some(closer)
    }

    /// Items up to `closer`, and then the end of the text.
    fn list<T>(
        &mut self,
        closer: Option<char>,
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            let bracketed = self.text[..self.offset].ends_with([')', ']']);
            let apart = self.skip_space() | (self.eat(',') || self.eat(';')) | self.skip_space();
            if self.peek().is_none() || self.peek() == closer {
                break;
            }
            if !apart && !bracketed {
                return Err(self.expected("a comma or a space"));
            }
        }
        closer.map_or(Ok(()), |closer| self.expect(closer))?;
        self.skip_space();
        self.peek().map_or(Ok(items), |_| Err(self.expected("nothing more")))
    }

    /// `spaced`: somewhere in the list, space alone parts two numbers.
    fn point<const N: usize>(&mut self, spaced: bool) -> Result<[RBig; N]> {
        let (start, closer) = (self.offset, self.open());
        let mut point = [RBig::ZERO; N];
        let mut commas = 0;
        for (axis, coordinate) in point.iter_mut().enumerate() {
            if axis > 0 {
                let (space, comma) = (self.skip_space(), self.eat(','));
                if !space && !comma {
                    return Err(
                        self.expected(format!("a comma and coordinate {} of {N}", axis + 1))
                    );
                }
                commas += usize::from(comma);
                self.skip_space();
            }
            *coordinate = self.number()?;
        }
        if let Some(closer) = closer {
            self.skip_space();
            self.expect(closer)?;
        } else if (1..N - 1).contains(&commas) || (commas > 0 && spaced && self.runs_on()) {
            // Points of another size must not be dealt out afresh: `0,0,1 1,1,1` is not three.
            return Err(self.error_at(start, format!("expected a point of {N} coordinates")));
        }
        Ok(point)
    }

    /// Returns whether a comma joins another number to the last.
    fn runs_on(&self) -> bool {
        self.rest()
            .strip_prefix(',')
            .is_some_and(|next| next.starts_with(|c: char| !c.is_whitespace()))
    }
}
