//! Arrow IPC: the file format, and the stream format for standard output.

use arrow::array::RecordBatch;
use arrow::ipc::writer::{FileWriter, StreamWriter};

use super::{Destination, Encoder};
use crate::error::Result;

impl Encoder for FileWriter<Destination> {
    fn write(&mut self, batch: &RecordBatch) -> Result<()> {
        Ok(FileWriter::write(self, batch)?)
    }

    fn finish(self: Box<Self>) -> Result<Destination> {
        Ok(self.into_inner()?)
    }
}

impl Encoder for StreamWriter<Destination> {
    fn write(&mut self, batch: &RecordBatch) -> Result<()> {
        Ok(StreamWriter::write(self, batch)?)
    }

    fn finish(self: Box<Self>) -> Result<Destination> {
        Ok(self.into_inner()?)
    }
}
