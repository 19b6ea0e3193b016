//! Refuted families against the [exhaustive](super::exhaustive) search.

use rayon::prelude::*;

use super::{exhaustive::best_worth, *};
use crate::{
    problem::peace::lines::{
        family_bound::{FamilyBounder, FamilyPart},
        quadrants::Quadrants,
    },
    schedule::Meter,
};

/// The members that are not refuted at the context's target.
fn survivors(context: &LinesContext, family: &ColouringFamily) -> BTreeSet<Colouring> {
    let mut open = BTreeSet::new();
    let mut keep = |member, _: &mut Meter| {
        open.insert(member);
        Ok(())
    };
    FamilyBounder::default()
        .refute(context, family, FamilyPart::Whole, &mut Meter::alone(Arc::default()), &mut keep)
        .unwrap();
    open
}

fn random_member(family: &ColouringFamily, random: &mut fastrand::Rng) -> Colouring {
    let [rows, columns] = [family.rows, family.columns]
        .map(|choices| (0..2).map(|half| random.choice(choices.of_half(half)).unwrap()).sum());
    Colouring { rows, columns }
}

/// The refuted members that were checked.
#[derive(Debug, Default)]
struct Checked {
    members: usize,
    /// Those that the bounds could not have refuted for armies one smaller.
    near_misses: usize,
}

/// Checks that up to `2 * each` refuted members of family `number` hold no armies of `target`.
fn audit_family(side: usize, target: usize, number: u64, each: usize) -> Checked {
    let mut random = fastrand::Rng::with_seed(number);
    with_context(&empty(side), target, |context| {
        let family = family_list(context).family(number);
        let worth = |member: Colouring, white: i16| {
            best_worth(side, member.rows, member.columns, white, SCALE - white)
        };
        let needed = i32::from(SCALE) * target as i32;

        let open = survivors(context, &family);
        let nearly_open =
            with_context(&empty(side), target - 1, |easier| survivors(easier, &family));
        let mut sample = random.choose_multiple(nearly_open.difference(&open).copied(), each);
        let near_misses = sample.len();
        sample.extend(
            (0..each)
                .map(|_| random_member(&family, &mut random))
                .filter(|member| !open.contains(member)),
        );

        let quadrants = Quadrants::new(&context.incidence, &family, target);
        let white = quadrants.white_weight;
        for &member in &sample {
            let exact = worth(member, white);
            let bound = |patches: &[Patch; 2]| {
                patches.iter().map(|patch| cost(patch, member, white)).sum::<i32>()
            };
            assert!(2 * exact <= bound(&quadrants.top) + bound(&quadrants.bottom), "{member:?}");
            assert!(2 * exact <= bound(&quadrants.sides), "{member:?}");
            assert!(2 * exact <= cost(&context.whole_board, member, white), "{member:?}");
            // Two armies of the target are worth `needed` under any weights.
            let lacks_squares = || worth(member, SCALE).min(worth(member, 0)) < needed;
            assert!(exact < needed || lacks_squares(), "family {number}: {member:?}");
        }
        Checked { members: sample.len(), near_misses }
    })
}

/// Audits a seeded sample of the families, in which the large ones are likelier.
fn audit(side: usize, target: usize, families: usize, each: usize) -> Checked {
    let count = with_context(&empty(side), target, |context| family_list(context).count().unwrap());
    let mut random = fastrand::Rng::with_seed(21);
    let mut numbers = BTreeSet::new();
    while numbers.len() < families {
        numbers.insert((count as f64 * random.f64().powi(3)) as u64);
    }
    let checked = numbers.into_par_iter().map(|number| audit_family(side, target, number, each));
    checked.reduce(Checked::default, |one, other| Checked {
        members: one.members + other.members,
        near_misses: one.near_misses + other.near_misses,
    })
}

#[test]
fn refuted_families_on_21_by_21_hold_no_armies_of_65() {
    let checked = audit(21, 65, 30, 2);
    assert!(checked.members >= 60 && checked.near_misses >= 10, "{checked:?}");
}

#[test]
#[ignore = "takes minutes"]
fn a_large_sample_on_21_by_21_holds_no_armies_of_65() {
    let checked = audit(21, 65, 1000, 4);
    println!("{checked:?}");
    assert!(checked.members >= 4000 && checked.near_misses >= 1000, "{checked:?}");
}

/// On a small board every member can be checked, at targets that many of them reach.
#[test]
fn every_member_whose_armies_are_worth_enough_survives() {
    for (side, target) in [(7, 5), (7, 7), (8, 8), (8, 9)] {
        with_context(&empty(side), target, |context| {
            let family_list = family_list(context);
            let mut worth_enough = 0;
            for family in (0..family_list.count().unwrap()).map(|number| family_list.family(number))
            {
                let open = survivors(context, &family);
                let own_weight = Quadrants::new(&context.incidence, &family, target).white_weight;
                for member in members(&family) {
                    let is_enough = |white: i16| {
                        best_worth(side, member.rows, member.columns, white, SCALE - white)
                            >= i32::from(SCALE) * target as i32
                    };
                    if [0, own_weight, SCALE].into_iter().all(is_enough) {
                        assert!(open.contains(&member), "{side}: {member:?}");
                        worth_enough += 1;
                    }
                }
            }
            assert!(worth_enough > 0);
        });
    }
}
