//! One run of a command: read the arguments, compute, write.

use std::mem::ManuallyDrop;
use std::sync::Arc;

use bandex::Monitor;
use bandex::io::{Reading, StagedFile};

use crate::answer::Answer;
use crate::destination::{Destination, FormatRestriction};
use crate::failure::{Failure, Result, Status};
use crate::options::Common;
use crate::session::Session;
use crate::threads;
use crate::watcher::{Phase, Watcher};

const NOT_FACTORED: &str = "--factored applies to the values of this report in JSON alone";

/// What differs from one command to the next.
pub trait Job: Sync {
    /// Reads the input, calls [`Session::start_computing`], and computes.
    fn run(&self, session: &mut Session) -> Result<Answer>;

    /// `None` if the result is one array of numbers, which every format holds.
    fn format_restriction(&self) -> Option<FormatRestriction> {
        None
    }

    /// How to ask for less, if the result is too large to hold.
    fn smaller_result(&self) -> Option<&'static str> {
        None
    }

    fn default_reading(&self) -> Reading {
        Reading::Decimal
    }
}

pub fn run(job: &dyn Job, common: &Common) -> Result<Status> {
    let destination = Destination::new(common, job.format_restriction())?;
    let watcher = Arc::new(Watcher::start(common.explain));
    let outcome = threads::run_on(common.threads, || {
        let session = Session::new(common, job.default_reading(), Arc::clone(&watcher))?;
        let mut session = ManuallyDrop::new(session);
        let mut answer = bandex::unless_stopped(|| job.run(&mut session))
            .unwrap_or_else(|stop| Err(stop.into()))
            .map_err(|failure| session.advise(failure, job.smaller_result()))?;
        if common.factored {
            let output = answer.output.with_limits(common.limits.to_limits());
            answer.output = output.with_monitor(watcher.clone()).factored()?;
            answer.notes.extend(answer.prose.is_some().then(|| NOT_FACTORED.into()));
        }
        let (notes, status) = (std::mem::take(&mut answer.notes), answer.status);
        watcher.enter(Phase::Write);
        // No file is replaced until every one is ready.
        let mut staged = Vec::new();
        for (path, content) in &session.side_files {
            let failure = |cause| Failure::writing(path.display(), &cause);
            staged.push((StagedFile::new(path, content.as_bytes()).map_err(failure)?, failure));
        }
        destination.write(answer, &watcher.progress)?;
        staged.into_iter().try_for_each(|(file, failure)| file.commit().map_err(failure))?;
        notes.iter().for_each(|note| watcher.notice(note));
        Ok(status)
    });
    watcher.finish();
    outcome
}
