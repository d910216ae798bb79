//! Matrices as other programs print and save them.

use dioid::format::{Source, write_matrix_market};
use dioid::{Eps, Matrix, MaxPlus, Rational, matrix};

use super::formats::{read_matrix, refused};
use crate::support::q;

#[test]
fn each_program_gives_the_same_matrix() {
    for text in [
        "array([[ 1.5, -inf],\n       [-2. , 30. ]], dtype=float32)",
        "[[ 1.5 -inf]\n [-2.  30. ]]",
        ",0,1\n0,1.5,-inf\n1,-2.0,30.0",
        "     0     1\n0  1.5  -inf\n1 -2.0  30.0",
        "<COOrdinate sparse array of dtype 'float64'\n\twith 3 stored elements and shape (2, 2)>\n  \
         Coords\tValues\n  (0, 0)\t1.5\n  (1, 0)\t-2.0\n  (1, 1)\t30.0",
        "2×2 Matrix{Float64}:\n  1.5  -Inf\n -2.0   30.0",
        "A =\n\n   1.0e+01 *\n\n    0.1500      -Inf\n   -0.2000    3.0000",
        "A =\n\n  Column 1\n\n 1.5\n -2\n\n  Column 2\n\n -Inf\n 30",
        "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1.5 -Inf\n -2 30",
        "# name: A\n# type: sparse matrix\n# nnz: 3\n# rows: 2\n# columns: 2\n1 1 1.5\n2 1 -2\n2 2 30",
        "     [,1] [,2]\n[1,]  1.5 -Inf\n[2,] -2.0   30",
    ] {
        assert_eq!(read_matrix(text), Ok(matrix![q("1.5"), Eps; -2, 30]), "{text}");
    }
}

#[test]
fn a_matrix_that_was_printed_in_part_is_refused() {
    refused(read_matrix("array([[1., ..., 1.],\n [1., ..., 1.]])"), 1, "left entries out");
    refused(read_matrix("3×2 Matrix{Int64}:\n 1 2\n 3 4"), 0, "said to be 3×2");
    refused(read_matrix("A =\n 1 2\nB =\n 3 4"), 3, "second matrix");
}

#[test]
fn an_npy_file_is_read_in_either_order() {
    for (order, values) in [("False", [0.1, 2.0, 3.0, 4.0]), ("True", [0.1, 3.0, 2.0, 4.0])] {
        let header = format!("{{'descr': '<f8', 'fortran_order': {order}, 'shape': (2, 2), }}\n");
        let mut bytes =
            [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes()].concat();
        bytes.extend(values.into_iter().flat_map(f64::to_le_bytes));
        let read: Matrix<MaxPlus<Rational>> =
            Source::from_reader("a", &*bytes).unwrap().read_matrix().unwrap();
        assert_eq!(read, matrix![q("0.1"), 2; 3, 4]);
        refused(Source::from_reader("a", &bytes[..bytes.len() - 1]), 0, "cut short");
    }
}

#[test]
fn a_skew_array_has_zeros_on_its_diagonal() {
    let text = "%%MatrixMarket matrix array integer skew-symmetric\n2 2\n-2";
    assert_eq!(read_matrix(text), Ok(matrix![0, 2; -2, 0]));
}

#[test]
fn matrix_market_holds_no_fraction_and_loses_none() {
    let a: Matrix<MaxPlus<Rational>> = matrix![q("1/3"), Eps; q("1e400") / q("-3"), 2];
    let text = write_matrix_market(&a.to_sparse());
    let entries: Vec<&str> = text.lines().filter(|line| !line.starts_with('%')).collect();
    assert_eq!(entries[1..], ["1 1 0.3333333333333333", "2 1 -0.33333333333333337e400", "2 2 2"]);
    assert_eq!(read_matrix(&text), Ok(a));
    let edited = read_matrix(&text.replace("1 1 0.3333333333333333", "1 1 5")).unwrap();
    assert_eq!(edited[(0, 0)].value(), q("5"));
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (name, text, format) in [
        ("a.lola", "PLACE p;\nMARKING p: 1;", "a LoLA net"),
        ("a", "digraph { a -> b }", "a DOT drawing"),
        ("a.bpmn", "<definitions/>", "a BPMN diagram"),
        ("a.json", "{\"places\": []}", "only TimedPetriNetEditor's"),
    ] {
        refused(Source::from_text(name, text).read_net(), 0, format);
    }
    refused(Source::from_reader("a", &b"MATLAB 5.0 MAT-file"[..]), 0, "a MATLAB .mat file");
}

#[test]
fn a_matrix_file_says_what_it_merges_moves_or_makes_up() {
    let market = "%%MatrixMarket matrix";
    for (text, expected, warning) in [
        (format!("{market} coordinate pattern general\n1 2 1\n1 2"), "[. 0]", "pattern"),
        (
            format!("{market} coordinate real general\n1 2 2\n1 2 5\n1 2 7"),
            "[. 7]",
            "row 1, column 2",
        ),
        ("(1,2) 5\n(1,2) 7".to_owned(), "[. 7]", "repeated"),
        (format!("{market} array real skew-symmetric\n2 2\n-inf"), "[0 inf; . 0]", ""),
        (",a,b\nb,138,1\na,1,2".to_owned(), "[1 2; 138 1]", "another order"),
        ("from/to;A;B\nb;138;1\na;1;2".to_owned(), "[1 2; 138 1]", "another order"),
        (",a,b\nb,138,1\nc,1,2".to_owned(), "[138 1; 1 2]", "different positions"),
        ("cut,3\nweld,8".to_owned(), "[3; 8]", "names"),
        ("0    3\n1    8\nName: due, dtype: int64".to_owned(), "[3; 8]", "names"),
        ("c roads\np sp 2 3\na 1 2 8\na 1 2 9\na 2 2 1".to_owned(), "[. .; 9 1]", ""),
    ] {
        let mut source = Source::from_text("a", &*text);
        assert_eq!(source.read_matrix(), read_matrix(expected), "{text}");
        let warnings = source.warnings().concat();
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{warnings}"
        );
    }
    let header = "{'descr': '<i4', 'fortran_order': False, 'shape': (1, 3), }\n";
    let entries = [i32::MIN, 7, i32::MAX].map(i32::to_le_bytes).concat();
    let bytes =
        [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), &entries].concat();
    assert_eq!(Source::from_reader("a", &*bytes).unwrap().read_matrix(), read_matrix("[. 7 inf]"));
}
