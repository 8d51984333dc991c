//! Writes small variable TrueType fonts.

use crate::font_bytes::{opentype, shorts, words};

/// A node's coordinates, and whether it is on the curve.
pub type Node = (f64, f64, bool);
pub type Contours = Vec<Vec<Node>>;

/// A glyph's default master, and its master at the far end of each axis.
pub type Masters = Vec<Contours>;

pub const TAGS: [&str; 3] = ["wght", "wdth", "opsz"];

fn signed(values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value.round() as i16).to_be_bytes()).collect()
}

fn coordinates(contours: &Contours) -> [Vec<f64>; 2] {
    let nodes = contours.iter().flatten();
    [nodes.clone().map(|node| node.0.round()).collect(), nodes.map(|node| node.1.round()).collect()]
}

fn outline(contours: &Contours) -> Vec<u8> {
    let ends = contours.iter().scan(0, |end, contour| {
        *end += contour.len();
        Some(*end - 1)
    });
    let steps = |values: Vec<f64>| {
        signed((0..values.len()).map(|i| values[i] - if i > 0 { values[i - 1] } else { 0.0 }))
    };
    let flags = contours.iter().flatten().map(|node| u8::from(node.2)).collect();
    [
        shorts([contours.len(), 0, 0, 0, 0]),
        shorts(ends),
        shorts([0]),
        flags,
        coordinates(contours).map(steps).concat(),
    ]
    .concat()
}

fn variations(masters: &Masters) -> Vec<u8> {
    let axes = masters.len() - 1;
    let (mut headers, mut data) = (Vec::new(), Vec::new());
    for (axis, master) in masters[1..].iter().enumerate() {
        // A zero says that every point has a delta, the four side bearings too.
        let mut tuple = vec![0];
        for (from, to) in coordinates(&masters[0]).into_iter().zip(coordinates(master)) {
            let deltas: Vec<_> =
                from.iter().zip(to).map(|(from, to)| to - from).chain([0.0; 4]).collect();
            for run in deltas.chunks(64) {
                tuple.push(0x40 | (run.len() - 1) as u8);
                tuple.extend(signed(run.iter().copied()));
            }
        }
        headers.extend(shorts([tuple.len(), 0xa000]));
        headers.extend(shorts((0..axes).map(|other| usize::from(other == axis) << 14)));
        data.extend(tuple);
    }
    [shorts([axes, 4 + headers.len()]), headers, data].concat()
}

fn offsets(items: &[Vec<u8>]) -> Vec<u8> {
    words((0..=items.len()).map(|count| items[..count].iter().map(Vec::len).sum()))
}

/// The em is 1000, and each axis runs from its default of 0 to 1000. Glyph `n` is called `gidn`.
pub fn variable_font(glyphs: &[Masters]) -> Vec<u8> {
    let axes = glyphs[0].len() - 1;
    let outlines: Vec<_> = glyphs.iter().map(|masters| outline(&masters[0])).collect();
    let deltas: Vec<_> = glyphs.iter().map(variations).collect();
    let mut head = [words([1 << 16, 0, 0, 0x5f0f_3cf5]), shorts([0, 1000])].concat();
    head.resize(50, 0);
    head.extend(shorts([1, 0]));
    let axis = |tag: &&str| [tag.as_bytes(), &words([0, 0, 1000 << 16, 256])].concat();
    let fvar = [
        shorts([1, 0, 16, 2, axes, 20, 0, 4 + 4 * axes]),
        TAGS[..axes].iter().flat_map(axis).collect(),
    ];
    let start = 20 + 4 * (glyphs.len() + 1);
    let gvar = [
        shorts([1, 0, axes, 0]),
        words([start]),
        shorts([glyphs.len(), 1]),
        words([start]),
        offsets(&deltas),
        deltas.concat(),
    ];
    opentype(&[
        (b"fvar", fvar.concat()),
        (b"glyf", outlines.concat()),
        (b"gvar", gvar.concat()),
        (b"head", head),
        (b"loca", offsets(&outlines)),
        (b"maxp", [words([0x5000]), shorts([glyphs.len()])].concat()),
    ])
}
