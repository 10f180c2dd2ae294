//! The claims of a file, each gathered with every definition that it uses.

use super::file::{self, Citation, ClaimEntry, File};
use super::lemmas::{self, Lemma, Resolver};
use super::names::{self, Use};
use super::origin::Origin;
use super::source::{InputError, Source};
use super::tidy;
use crate::certificate::{Definition, Statement, Verdict, is_valid_id};
use crate::checker::meaning;
use crate::language::Term;
use crate::language::scope::Scope;
use crate::language::suggestion::suggestion;
use crate::limits;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock};

/// A claim, ready to be decided.
#[derive(Clone, Debug)]
pub struct Claim {
    pub id: String,
    pub expect: Verdict,
    pub statement: Statement,
    /// One for each claim of the statement.
    origins: Vec<Origin>,
    /// For each claim of the statement, which has their definitions.
    pub lemmas: Vec<Vec<Lemma>>,
}

impl Claim {
    /// An error at one of the statement's claims.
    pub fn error(&self, part: usize, cause: impl ToString, fix: impl ToString) -> InputError {
        self.origins[part].error(cause, fix)
    }
}

/// The claims of one file, and the names that it sees: its own and the built-in ones.
#[derive(Clone, Debug, Default)]
pub struct Library {
    definitions: BTreeMap<String, (Definition, Origin)>,
    entries: Vec<Arc<ClaimEntry>>,
    /// Of the entries, by id in lower case: certificates are files named by id, and some file
    /// systems ignore case.
    positions: BTreeMap<String, usize>,
}

static BUILT_IN: LazyLock<Library> = LazyLock::new(|| {
    let files = crate::paper::FILES
        .iter()
        .map(|(name, text)| file::read(Source::new(name, text)).expect("the built-in files are valid"));
    let mut library = Library::default();
    files.for_each(|file| library.add(file).expect("the built-in names are distinct"));
    library
});

fn name_of(definition: &Definition) -> &str {
    names::head(&definition.name)
}

impl Library {
    pub fn built_in() -> &'static Self {
        &BUILT_IN
    }

    /// Reads and checks a whole file, including what no claim of it uses.
    pub fn read(source: Arc<Source>) -> Result<Self, InputError> {
        let file = file::read(source)?;
        let mut library = Self::beside(&file);
        library.add(file)?;
        for (definition, origin) in library.definitions.values() {
            library.refuse_two_senses(&names::in_definition(definition, &library.defines()), origin)?;
        }
        for entry in &library.entries {
            library.refuse_two_senses(&names::in_claim(&entry.text, &library.defines()), &entry.origin)?;
        }
        let scope = library.scope()?;
        let mut bytes = 0;
        for entry in &library.entries {
            if entry.all.is_empty() || !is_valid_id(&entry.text.id) {
                meaning::read_claim(&scope, &entry.text).map_err(|fault| entry.origin.fault(&fault))?;
            }
            lemmas::check_values(&scope, entry, &library.lemmas(&[entry])?[0])?;
            let (mut seen, mut parts) = (BTreeSet::new(), Vec::new());
            library.gather(entry, &mut Vec::new(), &mut seen, &mut parts)?;
            let lists: Vec<_> = seen.iter().filter_map(|id| Some(&library.entry(id)?.all)).collect();
            let claim = library.assembled(entry, &parts)?;
            let cited: Vec<_> = claim.lemmas.iter().flatten().flat_map(Lemma::texts).collect();
            bytes += serde_json::to_vec(&(&claim.statement, lists, cited)).expect("it is JSON").len();
            if bytes > limits::STATEMENT_BYTES {
                return Err(entry.origin.error(
                    format!(
                        "the claims, each with all that it uses, have more than {} bytes",
                        limits::STATEMENT_BYTES
                    ),
                    "split the file",
                ));
            }
        }
        Ok(library)
    }

    fn defines(&self) -> impl Fn(&str) -> bool {
        |name| self.definitions.contains_key(name)
    }

    /// Refuses a name that a reader of the entry at `origin` could take in two ways.
    fn refuse_two_senses(&self, uses: &[Use], origin: &Origin) -> Result<(), InputError> {
        let meaning = |name: &str| self.definitions.get(name).map(|(definition, _)| definition);
        origin.refuse_products(|name| meaning(name).is_some_and(names::is_constant))?;
        let clash = uses.iter().find_map(|used| used.clash(meaning(&used.name)));
        clash.map_or(Ok(()), |fault| Err(origin.fault(&fault)))
    }

    /// The built-in names, with those that `file` also defines moved out of its way.
    fn beside(file: &File) -> Self {
        let own: BTreeSet<_> = file.definitions.iter().map(|(definition, _)| name_of(definition)).collect();
        let free_name = |name: &str| {
            (1..)
                .map(|count| "paper_".repeat(count) + name)
                .find(|name| !own.contains(name.as_str()))
                .expect("the file is finite")
        };
        let renamed: BTreeMap<_, _> = BUILT_IN
            .definitions
            .keys()
            .filter(|name| own.contains(name.as_str()))
            .map(|name| (name.clone(), free_name(name)))
            .collect();
        let definitions = BUILT_IN.definitions.values().cloned().map(|(mut definition, origin)| {
            names::rename(&mut definition, &renamed);
            (name_of(&definition).to_owned(), (definition, origin))
        });
        Self { definitions: definitions.collect(), ..Self::default() }
    }

    fn add(&mut self, file: File) -> Result<(), InputError> {
        for (definition, origin) in file.definitions {
            let name = name_of(&definition).to_owned();
            if self.definitions.insert(name.clone(), (definition, origin.clone())).is_some() {
                return Err(origin.error(format!("`{name}` is defined twice"), "rename one of them"));
            }
        }
        for entry in file.claims {
            if self.positions.insert(entry.text.id.to_lowercase(), self.entries.len()).is_some() {
                return Err(entry.origin.error(
                    format!("two claims are called `{}`, apart from case", entry.text.id),
                    "rename one of them",
                ));
            }
            self.entries.push(entry.into());
        }
        Ok(())
    }

    /// The definitions that `names` need, each after those that it uses.
    fn needed(
        &self,
        names: impl IntoIterator<Item = String>,
    ) -> Result<Vec<&(Definition, Origin)>, InputError> {
        fn visit<'a>(
            library: &'a Library,
            name: &str,
            path: &mut Vec<&'a str>,
            heights: &mut BTreeMap<&'a str, usize>,
            order: &mut Vec<&'a (Definition, Origin)>,
        ) -> Result<usize, InputError> {
            let Some((name, entry)) = library.definitions.get_key_value(name) else { return Ok(0) };
            let known = heights.get(name.as_str()).copied();
            if let Some(start) = path.iter().position(|earlier| earlier == name) {
                return Err(entry.1.error(
                    format!(
                        "`{name}` is defined in terms of itself: {} -> {name}",
                        path[start..].join(" -> ")
                    ),
                    "break the cycle; for an implicit value use `root(x, from, to, ...)`",
                ));
            }
            // Counting what lies below a name met before makes the order of visits irrelevant.
            if path.len() + known.unwrap_or(1) > limits::NESTING {
                return Err(entry.1.error(
                    format!("definitions use one another more than {} deep", limits::NESTING),
                    "shorten the chain",
                ));
            }
            if let Some(height) = known {
                return Ok(height);
            }
            path.push(name);
            let mut height = 1;
            for used in names::in_definition(&entry.0, &library.defines()) {
                height = height.max(1 + visit(library, &used.name, path, heights, order)?);
            }
            path.pop();
            heights.insert(name, height);
            order.push(entry);
            Ok(height)
        }
        let (mut heights, mut order) = (BTreeMap::new(), Vec::new());
        names
            .into_iter()
            .try_for_each(|name| visit(self, &name, &mut Vec::new(), &mut heights, &mut order).map(drop))?;
        Ok(order)
    }

    /// Every name that the file sees.
    pub fn scope(&self) -> Result<Scope, InputError> {
        self.scope_with(self.definitions.keys().cloned())
    }

    /// Reads an expression that a user gave as `what`, in a scope of only the names that it needs.
    pub fn typed_term(&self, what: &str, typed: &str) -> Result<(Scope, Term), InputError> {
        let read = |scope: Scope| scope.typed_term(what, typed, &[]).map(|term| (scope, term));
        let names = names::in_text(&tidy::typed(what, typed)?.text, &self.defines());
        // The advice for a slip may name any other definition.
        read(self.scope_with(names)?).or_else(|_| read(self.scope()?))
    }

    fn scope_with(&self, names: impl IntoIterator<Item = String>) -> Result<Scope, InputError> {
        let mut scope = Scope::default();
        for (definition, origin) in self.needed(names)? {
            meaning::define(&mut scope, definition).map_err(|mut fault| {
                // The scope holds only the names met so far; a slip may be for any of them.
                if let Some(unknown) = fault
                    .text
                    .get(fault.error.span.clone())
                    .filter(|_| fault.error.cause.ends_with("is not known"))
                {
                    let unknown = unknown.split('(').next().unwrap_or(unknown);
                    let others = self
                        .definitions
                        .keys()
                        .map(String::as_str)
                        .filter(|name| *name != name_of(definition));
                    if !fault.error.fix.starts_with("did you mean") {
                        fault.error.fix = suggestion(unknown, others, &fault.error.fix);
                    }
                }
                origin.fault(&fault)
            })?;
        }
        Ok(scope)
    }

    /// The definitions that the expressions `texts` use, in order.
    pub fn definitions_for<'a>(&self, texts: impl IntoIterator<Item = &'a str>) -> Vec<Definition> {
        self.needed(texts.into_iter().flat_map(|text| names::in_text(text, &self.defines())))
            .expect("the library was checked")
            .into_iter()
            .map(|(definition, _)| definition.clone())
            .collect()
    }

    /// Adds the claims with statements of their own that make up `entry`, each once.
    fn gather<'a>(
        &'a self,
        entry: &'a ClaimEntry,
        path: &mut Vec<&'a str>,
        seen: &mut BTreeSet<&'a str>,
        parts: &mut Vec<&'a ClaimEntry>,
    ) -> Result<(), InputError> {
        let id = entry.text.id.as_str();
        if path.contains(&id) || path.len() >= limits::NESTING {
            return Err(entry.origin.error(
                format!("`{id}` is a part of itself, or nested too deeply: {} -> {id}", path.join(" -> ")),
                "take it out of `all`",
            ));
        }
        if !seen.insert(id) {
            return Ok(());
        }
        parts.extend(entry.all.is_empty().then_some(entry));
        path.push(id);
        for part in &entry.all {
            let found = self.entry(part).ok_or_else(|| {
                entry.origin.error_in(
                    part,
                    0,
                    format!("this file has no claim `{part}`"),
                    suggestion(part, self.ids(), "add it, or take it out of `all`"),
                )
            })?;
            self.gather(found, path, seen, parts)?;
        }
        path.pop();
        Ok(())
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.text.id.as_str())
    }

    fn entry(&self, id: &str) -> Option<&ClaimEntry> {
        Some(&*self.entries[*self.positions.get(&id.to_lowercase())?]).filter(|entry| entry.text.id == id)
    }

    fn cited(&self, entry: &ClaimEntry, citation: &Citation) -> Result<Vec<&ClaimEntry>, InputError> {
        let (id, mut parts) = (&citation.id, Vec::new());
        let error = |cause, fix| entry.origin.error_in(id, 0, cause, fix);
        let found = self.entry(id).ok_or_else(|| {
            error(
                format!("this file has no claim `{id}`"),
                suggestion(id, self.ids(), "add it, or take it out of `lemmas`"),
            )
        })?;
        if !found.all.is_empty() && !citation.values.is_empty() {
            return Err(error(
                format!("`{id}` is made of others, and has no variables"),
                "give values to one of its parts".to_owned(),
            ));
        }
        self.gather(found, &mut Vec::new(), &mut BTreeSet::new(), &mut parts).map(|()| parts)
    }

    fn lemmas(&self, parts: &[&ClaimEntry]) -> Result<Vec<Vec<Lemma>>, InputError> {
        let cited = |entry: &ClaimEntry, citation: &Citation| self.cited(entry, citation);
        let mut resolver = Resolver::new(&cited);
        parts.iter().map(|part| resolver.lemmas(part)).collect()
    }

    fn assembled(&self, entry: &ClaimEntry, parts: &[&ClaimEntry]) -> Result<Claim, InputError> {
        let lemmas = self.lemmas(parts)?;
        let texts = parts.iter().map(|part| &part.text).chain(lemmas.iter().flatten().flat_map(Lemma::texts));
        let needed =
            self.needed(texts.flat_map(|text| names::in_claim(text, &self.defines())).map(|used| used.name))?;
        let statement = Statement {
            title: entry.title.clone(),
            source: entry.source.clone(),
            definitions: needed.into_iter().map(|(definition, _)| definition.clone()).collect(),
            claims: parts.iter().map(|part| part.text.clone()).collect(),
        };
        let origins = parts.iter().map(|part| part.origin.clone()).collect();
        Ok(Claim { id: entry.text.id.clone(), expect: entry.expect, statement, origins, lemmas })
    }

    pub fn claim(&self, id: &str) -> Option<Claim> {
        let (entry, mut parts) = (self.entry(id)?, Vec::new());
        let gathered = self.gather(entry, &mut Vec::new(), &mut BTreeSet::new(), &mut parts);
        Some(gathered.and_then(|()| self.assembled(entry, &parts)).expect("the library was checked"))
    }

    /// In the order of the file.
    pub fn claims(&self) -> Vec<Claim> {
        self.ids().filter_map(|id| self.claim(id)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::scope::yields;

    /// A file that gave such a name a meaning would change what the built-in definition means.
    #[test]
    fn no_built_in_definition_has_or_uses_a_name_that_yields() {
        for (name, (definition, _)) in &BUILT_IN.definitions {
            let used = names::in_definition(definition, &|_| true);
            assert!(!yields(name) && !used.iter().any(|used| yields(&used.name)), "{name}");
        }
    }
}
