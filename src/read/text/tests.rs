//! Kept columns and chunk edges, seen in the readers' own batches.

use std::fmt::Write;

use arrow::array::AsArray;

use super::records::{CHUNK_BYTES, Records, Syntax};
use crate::batch::Origin;
use crate::read::{Format, Input, InputLocation, ReadOptions};

const HEADER: &str = "name,x0,y0,x1,y1,x2,y2\n";

/// The one kept column, and the problems. Checks that the parts number their rows without gaps.
fn kept(
    content: &[u8],
    column: &str,
    encoding: Option<&str>,
) -> (Vec<Option<String>>, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.csv");
    std::fs::write(&path, content).unwrap();
    let input = Input::open(&InputLocation::Path(path.clone()), false).unwrap();
    let options = ReadOptions {
        keep: vec![column.to_owned()],
        encoding: encoding.map(str::to_owned),
        ..ReadOptions::default()
    };
    let (mut texts, mut problems) = (Vec::new(), Vec::new());
    for part in (Format::of(input.head(), "table.csv").unwrap().open)(input, &options).unwrap() {
        let piece = (part.unwrap().read)().unwrap();
        let row = texts.len() as u64;
        assert!(matches!(piece.batch.origin, Origin::Table { first_row } if first_row == row));
        let column = piece.batch.kept[0].as_ref().unwrap();
        texts.extend(column.as_string::<i32>().iter().map(|t| t.map(str::to_owned)));
        problems.extend(piece.problems.iter().map(ToString::to_string));
    }
    (texts, problems)
}

fn some(texts: &[&str]) -> Vec<Option<String>> {
    texts.iter().map(|&text| (text != "NULL").then(|| text.to_owned())).collect()
}

fn lines_of_rows(content: String) -> Vec<Option<u64>> {
    let input = Input::open(&InputLocation::Memory(content.into()), false).unwrap();
    let open = Format::of(input.head(), "t.csv").unwrap().open;
    let batches = open(input, &ReadOptions::default())
        .unwrap()
        .map(|part| (part.unwrap().read)().unwrap().batch);
    batches.flat_map(|batch| (0..batch.len).map(move |row| batch.line_of(row))).collect()
}

#[test]
fn each_row_knows_its_line() {
    let row = ",0,0,1,1,2,0";
    let csv = format!("Title\n\n{HEADER}a{row}\nb{row}\r\n\n# note\n\"c\nd\"{row}\re{row}\n");
    assert_eq!(lines_of_rows(csv), [4, 5, 8, 10].map(Some));
    let array = format!("[\r\n{0},{0},\n\n{1},\r{0}]", r#"{"points":[0,0,1,1,2,0]}"#, "{\n}");
    assert_eq!(lines_of_rows(array), [2, 2, 4, 6].map(Some));
    let object = r#"{"x0":0,"y0":0,"x1":1,"y1":1,"x2":2,"y2":0}"#;
    let lines = lines_of_rows(format!("{object}\n{object}\n\n").repeat(20_000));
    assert!(lines.into_iter().eq((1..=60_000).filter(|line| line % 3 != 0).map(Some)));
}

#[test]
fn kept_cells_are_as_written() {
    let cells = ["007", " a ", "\"b,\"\"c\"\"\r\nd\"", "", "\"\"", "NA", "5\" nail", "#fff"];
    let rows = cells.map(|cell| format!("{cell},1.50,0,1,1,2,0\n")).concat();
    let table = format!("{HEADER}{rows}");
    let expected = ["007", " a ", "b,\"c\"\r\nd", "NULL", "", "NA", "5\" nail", "#fff"];
    assert_eq!(kept(table.as_bytes(), "NAME", None), (some(&expected), vec![]));
    assert_eq!(kept(table.as_bytes(), "x0", None).0, some(&["1.50"; 8]));
}

#[test]
fn kept_json_is_a_strings_content_or_other_text() {
    let members = [r#""id":"\u00e9\" NaN""#, r#""ID":1.50"#, r#""id":[1, {}]"#, r#""id":null"#];
    let more = [r#""other":1"#, r#""Id":1,"id":2"#];
    let lines = members.iter().chain(&more).map(|member| {
        format!("{{\"x0\":0,\"y0\":0,\"x1\":1,\"y1\":1,\"x2\":2,\"y2\":0,{member}}}\n")
    });
    let expected = some(&["é\" NaN", "1.50", "[1, {}]", "NULL", "NULL", "2"]);
    assert_eq!(kept(lines.collect::<String>().as_bytes(), "id", None), (expected, vec![]));
}

#[test]
fn a_code_page_is_stated_or_its_guess_is_reported() {
    let table = [HEADER.as_bytes(), b"caf\xe9,0,0,1,1,2,0\n"].concat();
    assert_eq!(kept(&table, "name", Some("windows-1251")), (some(&["cafй"]), vec![]));
    assert!(kept(&table, "x0", None).1.is_empty());
    let (_, problems) = kept(&table, "name", None);
    assert!(
        problems[0].starts_with("line 2, column name") && problems[0].contains("give `encoding`")
    );
}

#[test]
fn chunk_edges_split_neither_quotes_nor_characters() {
    let (mut table, mut names) = (HEADER.to_owned(), Vec::new());
    while table.len() < 5 * CHUNK_BYTES / 2 {
        let name = format!("{}\r\n{}", names.len(), "é😀\n".repeat(names.len() % 50));
        write!(table, "\"{name}\",0,0,1,1,2,0\r\n,,\r\n").unwrap();
        names.push(Some(name));
    }
    let line = table.matches('\n').count() + 1;
    table += "last,0,0,oops,1,2,0";
    names.push(Some("last".to_owned()));
    let expected = (names, vec![format!("line {line}, column x1: `oops` is not a number")]);
    let wide: Vec<u8> = table.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert!(kept(table.as_bytes(), "name", None) == expected);
    assert!(kept(&wide, "name", None) == expected);
}

#[test]
fn records_do_not_depend_on_where_the_text_is_cut() {
    let mut rng = fastrand::Rng::with_seed(1);
    let syntax = Syntax::Delimited { delimiter: b',', width: 2 };
    for _ in 0..3000 {
        let text: Vec<u8> = (0..24).map(|_| b"\"\",,\n\r a1"[rng.usize(0..9)]).collect();
        let records = |len: usize, is_whole| -> Vec<_> {
            Records::new(&text[..len], is_whole, syntax).map(|r| (r.bytes, r.line)).collect()
        };
        let all = records(text.len(), true);
        for len in 0..=text.len() {
            assert!(all.starts_with(&records(len, false)), "{} at {len}", text.escape_ascii());
        }
    }
}

#[test]
fn plain_numbers_are_the_nearest_f64_with_either_mark() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let mut digits =
            |most: usize| (0..rng.usize(1..most)).map(|_| rng.digit(10)).collect::<String>();
        let text = format!("{}.{}", digits(10), digits(12));
        let text =
            [text.clone(), format!("-{text}"), format!("{text}e-7")][rng.usize(0..3)].clone();
        for mark in [".", ","] {
            let cell = format!("{};1", text.replace('.', mark));
            let found = super::numbers::leading_number(cell.as_bytes(), Some(mark.as_bytes()[0]));
            assert_eq!(found, Some((text.parse().unwrap(), text.len())), "{cell}");
        }
    }
}
