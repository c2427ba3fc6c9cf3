//! Plans five ships twice: first come, first served, and seeing 40 minutes ahead.

use lockmaster::{Chamber, Lock, Options, Policy, Problem, Ship, Span, Time, plan};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
    let problem = Problem::new(lock, [0, 10, 35, 47, 100].map(|minute| Ship::new(Time::new(minute))))?;
    for policy in [Policy::Fcfs, Policy::Lookahead] {
        let plan = plan(&problem, Options::new().with_policy(policy).with_lookahead(Span::new(40)))?;
        println!("{policy:?}: {} minutes of waiting", plan.summary.total_wait);
        for lockage in &plan.lockages {
            let chamber = &problem.lock().chambers()[lockage.chamber].name;
            println!("  at {}, chamber {chamber} takes {:?}", lockage.start, lockage.ships);
        }
    }
    Ok(())
}
