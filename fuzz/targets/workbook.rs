//! Workbooks. Checksums would stop every mutation, so the input is a sheet's XML and is packed here.
#![no_main]

use std::io::{Cursor, Write};

use dioid::{MaxPlus, Rational};
use dioid_fuzz::{open, shown};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const FRAME: [(&str, &str); 4] = [
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Id="r" Type="/relationships/officeDocument"
        Target="xl/workbook.xml"/></Relationships>"#,
    ),
    ("xl/workbook.xml", r#"<workbook><sheets><sheet name="A" r:id="r"/></sheets></workbook>"#),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="r" Type="/relationships/worksheet"
        Target="worksheets/sheet.xml"/></Relationships>"#,
    ),
    (
        "xl/styles.xml",
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0 &quot;min&quot;"/></numFmts><cellXfs>
        <xf numFmtId="0"/><xf numFmtId="21"/><xf numFmtId="46"/><xf numFmtId="20"/><xf numFmtId="22"/>
        <xf numFmtId="164"/></cellXfs></styleSheet>"#,
    ),
];

fn packed(frame: &[(&str, &str)], name: &str, sheet: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, part) in
        frame.iter().map(|&(name, text)| (name, text.as_bytes())).chain([(name, sheet)])
    {
        archive.start_file(name, options)?;
        archive.write_all(part)?;
    }
    Ok(archive.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let books =
        [packed(&FRAME, "xl/worksheets/sheet.xml", bytes), packed(&[], "content.xml", bytes)];
    for mut source in books.into_iter().flatten().filter_map(|book| open(&book)) {
        shown(source.read_net());
        shown(source.read_matrix::<MaxPlus<Rational>>());
    }
});
