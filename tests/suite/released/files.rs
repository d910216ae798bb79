use dioid::format::Source;
use dioid::net::{Net, PlaceSpec, TransitionSpec};

use crate::support::q;

fn net(file: &str) -> Net {
    let path = format!("{}/tests/suite/released/d4c6760/{file}", env!("CARGO_MANIFEST_DIR"));
    Source::open(path).unwrap().read_net().unwrap()
}

#[test]
fn every_key_of_version_1_is_read() -> dioid::Result<()> {
    let queue = PlaceSpec::new("queue").from_weighted("press", [2]).to_weighted("oven", [1, 3]);
    let expected = Net::builder()
        .name("every key")
        .transition(TransitionSpec::new("press").duration(q("5/2")))?
        .transition(TransitionSpec::new("oven").durations([q("1/3"), q("4")]).reentrant(true))?
        .place(queue.tokens(2).capacity(9).window(1, 7).arrivals([q("-2"), q("1/2")]))?
        .place(PlaceSpec::new("trays").from("oven").to("press").tokens(4).hold(q("1/10")))?
        .build()?;
    assert_eq!(net("read/every-key.toml"), expected);
    assert_eq!(net("written/every-key.toml"), expected);
    Ok(())
}

#[test]
fn every_column_of_version_1_is_read() -> dioid::Result<()> {
    let queue = PlaceSpec::new("queue, long").from_weighted("press", [2]).to_weighted("oven", [3]);
    let trays = PlaceSpec::new("=trays").from_weighted("oven", [3]).to_weighted("press", [2]);
    let expected = Net::builder()
        .place(queue.tokens(2).window(q("1/3"), q("15/2")).capacity(9))?
        .place(trays.tokens(4).hold(q("1/10")))?
        .build()?;
    for file in ["read/every-column.csv", "written/every-column.csv", "written/every-column.pnml"] {
        assert_eq!(net(file), expected, "{file}");
    }
    Ok(())
}
