//! The CSV file of a sweep. Rows are only ever appended, so an interruption leaves a prefix of the
//! whole, and a manifest beside the file says which sweep that is.

use super::plan::Sweep;
use super::schedule::{Batch, Tally};
use super::worker::Worker;
use crate::claims::{InputError, Source};
use crate::limits;
use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Far longer than any row.
const LINE_BYTES: u64 = 1 << 20;
const START_AFRESH: &str = "choose another --out, or delete the file to start afresh; it is unchanged";

pub struct Table<'a> {
    sweep: &'a Sweep,
    path: &'a Path,
    file: File,
    /// The first point that is not yet accounted for.
    pub next: u64,
    pub tally: Tally,
}

fn manifest_of(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".sweep");
    name.into()
}

impl<'a> Table<'a> {
    /// Starts the file, or takes over the rows that this same sweep left in it.
    pub fn open(
        sweep: &'a Sweep,
        path: &'a Path,
        write_atomically: impl FnOnce(&Path, &[u8]) -> Result<(), InputError>,
    ) -> Result<Self, InputError> {
        if path.exists() && !path.is_file() {
            return Err(InputError::new(
                path.display(),
                "this is not an ordinary file",
                "give --out a path such as `sweep.csv`",
            ));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = file.map_err(|error| failed(path, error))?;
        // Some network file systems have no locks, which is no reason to refuse them.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(InputError::new(
                path.display(),
                "another sweep is writing this file",
                "wait for it, or give each shard its own --out",
            ));
        }
        let mut table = Self { sweep, path, file, next: sweep.points().start, tally: Tally::default() };
        let is_empty = table.file.metadata().map_err(|error| failed(path, error))?.len() == 0;
        let is_vouched_for = !is_empty && table.has_own_manifest()?;
        let kept = table.read_back(is_vouched_for)?;
        if !is_vouched_for {
            write_atomically(&manifest_of(path), format!("{:#}\n", sweep.identity).as_bytes())?;
        }
        table.continue_from(kept).map_err(|error| failed(path, error))?;
        Ok(table)
    }

    /// `false` if there is no manifest, and an error if it is another sweep's.
    fn has_own_manifest(&self) -> Result<bool, InputError> {
        let path = manifest_of(self.path);
        if !path.exists() {
            return Ok(false);
        }
        let theirs: serde_json::Value =
            serde_json::from_slice(&Source::read_bytes(&path, limits::CERTIFICATE_BYTES)?)
                .unwrap_or_default();
        let ours = self.sweep.identity.as_object().into_iter().flatten();
        let differing: Vec<_> =
            ours.filter(|(key, value)| theirs[key] != **value).map(|(key, _)| format!("`{key}`")).collect();
        if differing.is_empty() {
            return Ok(true);
        }
        let cause =
            format!("the file holds another sweep: {} differs in {}", path.display(), differing.join(", "));
        Err(InputError::new(self.path.display(), cause, START_AFRESH))
    }

    /// Checks the lines that are there, and returns the length of the whole ones. Every row must
    /// name the right point. With no manifest all are computed again; with one, a few are.
    fn read_back(&mut self, is_vouched_for: bool) -> Result<u64, InputError> {
        let (sweep, path) = (self.sweep, self.path);
        let (mut reader, mut worker) = (BufReader::new(&self.file), Worker::new(sweep, None));
        let (mut line, mut expected, mut kept) = (Vec::new(), sweep.header(), 0);
        for number in 1u64.. {
            let foreign = || {
                InputError::new(
                    format!("{}:{number}", path.display()),
                    "this line is not what this sweep writes",
                    START_AFRESH,
                )
            };
            line.clear();
            reader
                .by_ref()
                .take(LINE_BYTES)
                .read_until(b'\n', &mut line)
                .map_err(|error| failed(path, error))?;
            let is_torn = !line.ends_with(b"\n");
            // A power cut may leave anything after the last whole line.
            if line.is_empty()
                || (is_torn && is_vouched_for && number > 1 && (line.len() as u64) < LINE_BYTES)
            {
                break;
            }
            let mut found = None;
            if number > 1 {
                let point =
                    (self.next..sweep.points().end).find(|point| worker.visit(*point)).ok_or_else(foreign)?;
                expected.clear();
                worker.write_point(&mut expected);
                let bounds =
                    line.strip_prefix(expected.as_bytes()).and_then(|bounds| str::from_utf8(bounds).ok());
                let written = bounds.and_then(|bounds| sweep.width.read(bounds));
                let row = match written {
                    // A row that is too wide may have run out of time, and need not come out the same.
                    Some(row)
                        if is_vouched_for
                            && (!(number - 1).is_power_of_two() || sweep.width.is_missed_by(&row)) =>
                    {
                        row
                    }
                    Some(row) => {
                        let ours = worker.row();
                        if row != ours && worker.confirms(&row) { row } else { ours }
                    }
                    None => worker.row(),
                };
                sweep.width.write(&row, &mut expected);
                found = Some((point, row));
            }
            if !expected.as_bytes().starts_with(&line) {
                return Err(foreign());
            }
            if is_torn {
                break;
            }
            if let Some((point, row)) = found {
                self.tally.count(point, &row, &sweep.width);
                self.next = point + 1;
            }
            kept += line.len() as u64;
        }
        Ok(kept)
    }

    fn continue_from(&mut self, length: u64) -> std::io::Result<()> {
        if self.file.metadata()?.len() != length {
            self.file.set_len(length)?;
        }
        self.file.seek(SeekFrom::Start(length))?;
        if length == 0 { self.file.write_all(self.sweep.header().as_bytes()) } else { Ok(()) }
    }

    /// Appends the remaining rows, until the time is `stop`. `progress` hears of each `next`.
    pub fn fill(
        &mut self,
        threads: usize,
        stop: Option<Instant>,
        progress: impl Fn(u64) + Send,
    ) -> Result<(), InputError> {
        let (sweep, table) = (self.sweep, &mut *self);
        let filled = sweep.compute(table.next..sweep.points().end, threads, stop, move |batch: &Batch| {
            table.file.write_all(batch.text.as_bytes())?;
            table.tally.add(&batch.tally);
            table.next = batch.points.end;
            progress(table.next);
            Ok(())
        });
        filled.and_then(|()| self.file.sync_all()).map_err(|error| failed(self.path, error))
    }
}

fn failed(path: &Path, error: std::io::Error) -> InputError {
    InputError::new(
        path.display(),
        format!("the file cannot be used: {error}"),
        "check its permissions and the free space, then run the same command to carry on",
    )
}
