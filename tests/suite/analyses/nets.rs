use dioid::net::{Net, PlaceSpec, TransitionSpec};

fn place(name: &str) -> PlaceSpec {
    PlaceSpec::new(name)
}

pub(crate) fn net_of(places: impl IntoIterator<Item = PlaceSpec>) -> Net {
    let mut builder = Net::builder();
    places.into_iter().for_each(|place| _ = builder.place(place).unwrap());
    builder.build().unwrap()
}

#[test]
fn the_builder_names_each_fault_and_stays_as_it_was() {
    let mut builder = Net::builder();
    builder
        .transition(TransitionSpec::new("a").durations([1, 1, 1]))
        .unwrap()
        .place(place("p").from("a").to("b"))
        .unwrap();
    let before = builder.clone().build().unwrap();
    for (spec, cause) in [
        (place("p"), "another place"),
        (place("q").from("new").window(5, 2), "[5, 2] is empty"),
        (place("q").hold(-1), "not negative"),
        (place("q").tokens(3).capacity(2), "capacity"),
        (place("q").tokens(2).arrivals([0]), "arrivals"),
        (place("q").from("new").to_weighted("b", [0, 0]), "moves no token"),
        (place("q").to("new").to("new"), "twice"),
        (place("q").from_weighted("a", [1, 2]), "3 phases"),
        (place("q").from_weighted("b", [1, 2]).to_weighted("b", [1, 1, 1]), "phases"),
    ] {
        let error = builder.place(spec).unwrap_err().to_string();
        assert!(error.contains(cause) && error.starts_with("place `"), "{error}");
    }
    assert!(
        builder.transition(TransitionSpec::new("a")).is_err()
            && builder.transition(TransitionSpec::new("b").duration(-1)).is_err()
    );
    assert_eq!(builder.build().unwrap(), before);
    assert!(builder.build().unwrap_err().to_string().contains("empty"));
    assert_eq!(
        (before.transitions()[0].phases(), before.find_transition("b"), before.arc_count()),
        (3, Some(1), 2)
    );
}

#[test]
fn classes_follow_their_definitions() {
    let classes = |net: Net| {
        let flags = [
            net.is_event_graph(),
            net.is_state_machine(),
            net.is_free_choice(),
            net.is_equal_conflict(),
            net.is_ordinary(),
            net.is_strongly_connected(),
        ];
        flags.map(u8::from)
    };
    assert_eq!(
        classes(net_of([place("p").from("a").to("b"), place("q").from("b").to("a")])),
        [1, 1, 1, 1, 1, 1]
    );
    assert_eq!(classes(net_of([place("p").from("a").to_weighted("b", [2])])), [1, 0, 0, 1, 0, 0]);
    let choice = || place("p").from("a").from("b").to("a").to("b");
    assert_eq!(classes(net_of([choice()])), [0, 1, 1, 1, 1, 1]);
    assert_eq!(
        classes(net_of([choice(), place("q").from("a").to("a").to("b")])),
        [0, 0, 0, 1, 1, 1]
    );
    assert_eq!(classes(net_of([choice(), place("q").to("a")])), [0, 0, 0, 0, 1, 0]);
}

#[test]
fn costs_go_to_the_window_that_was_given_last() {
    let place = || PlaceSpec::new("bath").from("in").to("out");
    let again = place().window_in("a", 0, 1).window_in("b", 2, 3).window_in("a", 4, 5).costs(7, 8);
    let direct = place().window_in("a", 4, 5).costs(7, 8).window_in("b", 2, 3);
    assert_eq!(net_of([again]), net_of([direct]));
}
