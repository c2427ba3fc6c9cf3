//! Asks whether every ship can pass without waiting, and if not, which ships are the reason.

use lockmaster::{Chamber, Lock, Problem, Ship, Span, Time, Verdict, check};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
    let problem = Problem::new(lock, [0, 10, 30, 40, 200].map(|minute| Ship::new(Time::new(minute))))?;
    match check(&problem) {
        Verdict::NoWait(plan) => println!("nobody waits, in {} lockages", plan.lockages.len()),
        Verdict::Conflict(conflict) => {
            let arrivals: Vec<_> = conflict.ships.iter().map(|&ship| problem.ships()[ship].arrival).collect();
            println!("{conflict}; they arrive at {arrivals:?}");
        }
        _ => println!("the search could not decide"),
    }
    Ok(())
}
