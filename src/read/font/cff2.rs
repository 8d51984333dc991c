//! Gets at the deltas of a CFF2 font one region at a time.
//!
//! They are operands in the charstrings, and the interpreter gives only their sum at a location.
//! So it is handed a copy of the variation store in which no two regions overlap.

use skrifa::raw::tables::variations::ItemVariationStore;
use skrifa::raw::types::F2Dot14;
use skrifa::raw::{FontRead, MinByteRange};

use crate::error::{Error, Result};
use crate::glyph::{Region, Tent};
use crate::limits::MASTERS;

/// Where a store gives the offset of its list of regions.
const REGION_LIST_OFFSET: std::ops::Range<usize> = 2..6;

pub(super) struct Regions {
    regions: Vec<Region>,
    /// The store with one axis, on which each region is a single point.
    separated: Vec<u8>,
}

impl Regions {
    pub fn of(store: &ItemVariationStore) -> Result<Self> {
        let stored = store.variation_region_list()?.variation_regions();
        if stored.len() > MASTERS {
            return Err(Error::input(format!("more regions than the limit of {MASTERS}")));
        }
        let mut regions = Vec::new();
        for region in stored.iter() {
            regions.push(Region::new(region?.region_axes().iter().map(|axis| Tent {
                lower: axis.start_coord().to_f64(),
                peak: axis.peak_coord().to_f64(),
                upper: axis.end_coord().to_f64(),
            })));
        }

        // The store's data runs on to the end of the font, and only its lists are needed.
        let bytes = store.offset_data().as_bytes();
        let end_of =
            |list: &[u8]| list.as_ptr_range().end.addr().saturating_sub(bytes.as_ptr().addr());
        let sets = store.item_variation_data();
        let ends = sets.iter().flatten().flatten().map(|set| end_of(set.min_table_bytes()));
        let end = ends.fold(end_of(store.min_table_bytes()), usize::max).min(bytes.len());
        let mut separated = bytes[..end].to_vec();
        separated[REGION_LIST_OFFSET].copy_from_slice(&(end as u32).to_be_bytes());
        let points = (0..regions.len()).flat_map(|index| [point_of(index).to_bits(); 3]);
        let list = [1, regions.len() as i16].into_iter().chain(points);
        separated.extend(list.flat_map(i16::to_be_bytes));
        Ok(Self { regions, separated })
    }

    pub fn separated(&self) -> Result<ItemVariationStore<'_>> {
        Ok(ItemVariationStore::read(self.separated[..].into())?)
    }

    /// Each region, with the coordinate at which it alone applies in the separated store.
    pub fn iter(&self) -> impl Iterator<Item = (&Region, F2Dot14)> {
        self.regions.iter().enumerate().map(|(index, region)| (region, point_of(index)))
    }
}

fn point_of(region: usize) -> F2Dot14 {
    F2Dot14::from_bits(region as i16 + 1)
}
