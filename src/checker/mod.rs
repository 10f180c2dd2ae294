//! The checker: replays a certificate on MPFR, with no search and nothing from the prover.

pub mod goal;
pub mod meaning;
pub mod replay;
pub mod rules;
#[cfg(test)]
mod tests;

use crate::certificate::{
    Certificate, ClaimProof, Counterexample, Lemma, Proof, Rule, Step, Verdict, is_valid_id,
};
use crate::language::scope::{Relation, Scope};
use crate::language::{Inequality, Term};
use crate::limits::{self, Deadline};
use goal::Context;
use meaning::Claim;
use rayon::prelude::*;
use replay::{Rejection, check_all, discharge};

/// Accepts `certificate` only if its statement has its verdict. If that is `proved`, returns for
/// each claim a lower bound on the slack of all its inequalities.
pub fn check(certificate: &Certificate, deadline: Deadline) -> Result<Vec<f64>, Rejection> {
    if !is_valid_id(&certificate.id) {
        return Err(Rejection::from("this cannot be an id").inside("id"));
    }
    let (scope, claims) = meaning::read_statement(&certificate.statement)
        .map_err(|fault| Rejection::from(fault.to_string()).inside("statement"))?;
    if claims.is_empty()
        || claims.iter().map(|claim| &claim.id).collect::<std::collections::BTreeSet<_>>().len()
            < claims.len()
    {
        return Err(Rejection::from("there must be at least one claim, each with an id of its own")
            .inside("statement"));
    }
    match (certificate.verdict, &certificate.proof) {
        (Verdict::Proved, Proof::Claims(proofs)) if proofs.len() == claims.len() => {
            let results: Vec<_> = claims
                .par_iter()
                .zip(proofs)
                .map(|(claim, proof)| check_claim(&scope, claim, proof, deadline))
                .collect();
            let place = |(index, result): (usize, Result<f64, Rejection>)| {
                result.map_err(|rejection| {
                    rejection.inside(format!("proof.claims[{index}]({})", claims[index].id))
                })
            };
            results.into_iter().enumerate().map(place).collect()
        }
        (Verdict::Refuted, Proof::Counterexample(proof)) => {
            check_counterexample(&scope, &claims, proof, deadline)
                .map_err(|rejection| rejection.inside("proof.counterexample"))?;
            Ok(Vec::new())
        }
        _ => Err(Rejection::from("`proved` needs one proof for each claim, and `refuted` a counterexample")
            .inside("proof")),
    }
}

/// The lemmas proved on paper that `proof` names.
pub fn paper_lemmas(proof: &Proof) -> Vec<&'static str> {
    let is_used = match proof {
        Proof::Claims(proofs) => proofs
            .iter()
            .any(|proof| uses_excursion(&proof.lemmas, &proof.goals) || uses_excursion(&proof.domain, &[])),
        Proof::Counterexample(proof) => uses_excursion(&proof.lemmas, &proof.goals),
    };
    is_used.then_some("excursion").into_iter().collect()
}

fn uses_excursion(lemmas: &[Lemma], steps: &[Step]) -> bool {
    let mut steps = lemmas.iter().map(|lemma| &lemma.proof).chain(steps);
    steps.any(|step| matches!(step.by, Rule::Excursion { .. }) || uses_excursion(&step.lemmas, &step.then))
}

fn start(scope: &Scope, precision: u32, deadline: Deadline) -> Result<Context<'_>, String> {
    if !(64..=limits::PRECISION_BITS).contains(&precision) {
        return Err(format!("the precision must be from 64 to {} bits", limits::PRECISION_BITS));
    }
    Ok(Context::new(scope, precision, deadline))
}

/// Returns a lower bound on the slack of all the claim's inequalities.
pub fn check_claim(
    scope: &Scope,
    claim: &Claim,
    proof: &ClaimProof,
    deadline: Deadline,
) -> Result<f64, Rejection> {
    let outside = start(scope, proof.precision, deadline)?;
    discharge(&outside, &claim.domain_conditions()?, &proof.domain, "domain")?;
    let context = outside.assuming(&claim.assumptions());
    discharge(&context, &claim.definedness()?, &proof.lemmas, "lemmas")?;
    let goals: Vec<_> =
        claim.inequalities().into_iter().map(|(_, inequality)| context.goal(inequality)).collect();
    Ok(check_all(&goals, &proof.goals, "goals")?.into_iter().fold(f64::INFINITY, f64::min))
}

pub fn check_counterexample(
    scope: &Scope,
    claims: &[Claim],
    proof: &Counterexample,
    deadline: Deadline,
) -> Result<(), Rejection> {
    let context = start(scope, proof.precision, deadline)?;
    let claim =
        claims.iter().find(|claim| claim.id == proof.claim).ok_or("the statement has no such claim")?;
    if !claim.variables.iter().map(|range| range.name()).eq(proof.witness.iter().map(|entry| &entry.variable))
    {
        return Err("the witness must give each variable of the claim a value, in order".into());
    }
    let point = claim
        .variables
        .iter()
        .zip(&proof.witness)
        .map(|(range, entry)| Ok((range.variable.clone(), context.read(&entry.value)?)));
    let (conditions, relation, failure) =
        claim.failure_at(&point.collect::<Result<Vec<_>, String>>()?, proof.inequality as usize)?;
    discharge(&context, &conditions, &proof.lemmas, "lemmas")?;
    let goals = [failure].into_iter().chain(side_bounds(&relation, &proof.left, &proof.right)?);
    check_all(&goals.map(|shows| context.goal(shows)).collect::<Vec<_>>(), &proof.goals, "goals").map(drop)
}

/// The two sides of `relation` lie within the given decimals.
pub fn side_bounds(
    relation: &Relation,
    left: &[String; 2],
    right: &[String; 2],
) -> Result<Vec<Inequality>, String> {
    let mut bounds = Vec::new();
    for (side, [lower, upper]) in [(&relation.left, left), (&relation.right, right)] {
        let (lower, upper) = (Term::number(rules::number(lower)?), Term::number(rules::number(upper)?));
        bounds.extend([side - lower, upper - side].map(Inequality::weak));
    }
    Ok(bounds)
}
