//! Tells a dispatcher of each ship 40 minutes before it arrives, and prints the lockages as they start.

use lockmaster::{Chamber, Dispatcher, Lock, Lockage, Options, Ship, Span, Time};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
    let lookahead = Span::new(40);
    let mut dispatcher = Dispatcher::new(lock, Options::new().with_lookahead(lookahead).with_reasons(true))?;
    let show = |it: Lockage| {
        println!("at {}, {:?} in chamber {}: {:?}", it.start, it.ships, it.chamber, it.reason())
    };
    for (id, arrival) in [0, 10, 35, 47, 100].map(Time::new).into_iter().enumerate() {
        dispatcher.advance(arrival - lookahead)?.into_iter().for_each(show);
        dispatcher.announce(id, &Ship::new(arrival))?;
    }
    dispatcher.finish().into_iter().for_each(show);
    Ok(())
}
