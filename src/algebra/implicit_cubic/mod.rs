//! implicit_cubic
/// x
#[derive(Clone, Debug)]
pub struct Region;
impl std::str::FromStr for Region {
    type Err = crate::Error;
    fn from_str(_: &str) -> Result<Self, crate::Error> {
        todo!()
    }
}
