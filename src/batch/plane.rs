//! The plane in which a 3D curve lies, if it has one.

use crate::segment::vector::{cross_in_space as cross, dot, length, minus, range};
use crate::segment::{Point, Point3};

/// Two orthonormal axes through an origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    origin: Point3,
    axes: [Point3; 2],
}

fn unit(p: Point3) -> Point3 {
    let length = length(p);
    p.map(|component| component / length)
}

fn axis(index: usize) -> Point3 {
    [0, 1, 2].map(|i| f64::from(i == index))
}

/// The diagonal of the points' bounding box.
pub(crate) fn extent(points: &[Point3]) -> f64 {
    length(
        [0, 1, 2].map(|i| range(points.iter().map(|point| point[i]))).map(|[low, high]| high - low),
    )
}

impl Plane {
    /// A plane that no point leaves by more than `tolerance` times their [`extent`]. A plane of two
    /// coordinate axes is preferred, since it keeps the stored numbers.
    pub fn through(points: &[Point3], tolerance: f64) -> Option<Self> {
        let slack = 2.0 * tolerance * extent(points);
        let ranges = [0, 1, 2].map(|i| range(points.iter().map(|point| point[i])));
        let thickness = |i: usize| ranges[i][1] - ranges[i][0];
        let thinnest =
            [2, 1, 0].into_iter().min_by(|&i, &j| thickness(i).total_cmp(&thickness(j)))?;
        // What is not finite goes on, to be classed as invalid.
        if thickness(thinnest) <= slack
            || !points.as_flattened().iter().all(|value| value.is_finite())
        {
            let level = ranges[thinnest][0].midpoint(ranges[thinnest][1]);
            let origin = [0, 1, 2].map(|i| if i == thinnest { level } else { 0.0 });
            return Some(Self { origin, axes: [[1, 2], [0, 2], [0, 1]][thinnest].map(axis) });
        }

        let (start, along, normal) = widest_triangle(points, thinnest);
        let normal = least_squares(points, along, normal);
        let [low, high] = range(points.iter().map(|&point| dot(minus(point, start), normal)));
        let across = unit(cross(normal, along));
        let origin = [0, 1, 2].map(|i| start[i] + normal[i] * low.midpoint(high));
        (high - low <= slack).then(|| Self { origin, axes: [cross(across, normal), across] })
    }

    pub fn project(&self, point: Point3) -> Point {
        // Skipping zeros keeps a coordinate as it is stored, whatever the others hold.
        let offset = minus(point, self.origin);
        self.axes.map(|axis| (0..3).filter(|&i| axis[i] != 0.0).map(|i| axis[i] * offset[i]).sum())
    }

    pub fn lift(&self, [x, y]: Point) -> Point3 {
        [0, 1, 2].map(|i| self.origin[i] + x * self.axes[0][i] + y * self.axes[1][i])
    }
}

/// The first point, the direction to the point farthest from it, and the normal with the point
/// farthest from that line.
fn widest_triangle(points: &[Point3], thinnest: usize) -> (Point3, Point3, Point3) {
    let start = points[0];
    let longest = |vectors: &mut dyn Iterator<Item = Point3>| {
        vectors
            .map(|v| (length(v), v))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or([0.0; 3], |(_, v)| v)
    };
    let along = unit(longest(&mut points.iter().map(|&point| minus(point, start))));
    let normal = longest(&mut points.iter().map(|&point| cross(along, minus(point, start))));
    // On a straight line that normal is zero, or noise that need not be square to the line.
    let across = cross(normal, along);
    let across = if length(across) > 0.0 { across } else { cross(axis(thinnest), along) };
    (start, along, unit(cross(along, unit(across))))
}

/// Tilts `normal` so that the points' heights have the least sum of squares.
fn least_squares(points: &[Point3], along: Point3, normal: Point3) -> Point3 {
    let (across, count, size) = (cross(normal, along), points.len() as f64, extent(points));
    let local = |point: &Point3| {
        [along, across, normal].map(|axis| dot(minus(*point, points[0]), axis) / size)
    };
    let mean =
        points.iter().map(local).fold([0.0; 3], |sum, p| [0, 1, 2].map(|i| sum[i] + p[i] / count));
    let centred = || points.iter().map(|point| minus(local(point), mean));
    let moment = |i: usize, j: usize| centred().map(|p| p[i] * p[j]).sum::<f64>();
    let (xx, xy, yy, xz, yz) =
        (moment(0, 0), moment(0, 1), moment(1, 1), moment(0, 2), moment(1, 2));
    let determinant = xx * yy - xy * xy;
    let slopes = [(xz * yy - yz * xy) / determinant, (yz * xx - xz * xy) / determinant];
    if !slopes.iter().all(|slope| slope.abs() < 1.0) {
        return normal;
    }
    unit([0, 1, 2].map(|i| normal[i] - slopes[0] * along[i] - slopes[1] * across[i]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tilted_plane_keeps_points_and_distances_and_a_bump_breaks_it() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..500 {
            let [origin, u, v] = [1e3, 1.0, f64::from(round % 5)]
                .map(|size| [(); 3].map(|()| size * (rng.f64() - 0.5)));
            let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [rng.f64(), rng.f64()]];
            let mut points =
                corners.map(|[s, t]| [0, 1, 2].map(|i| origin[i] + s * u[i] + t * v[i]));
            let plane = Plane::through(&points, 1e-9).unwrap();
            assert!(
                points.iter().all(|&p| length(minus(plane.lift(plane.project(p)), p)) < 1e-11),
                "{round}"
            );

            if round % 5 > 0 {
                points[4] = minus(points[4], unit(cross(u, v)).map(|c| c * 1e-5 * extent(&points)));
                assert_eq!(
                    [1e-6, 1e-4].map(|t| Plane::through(&points, t).is_some()),
                    [false, true]
                );
            }
        }
    }

    #[test]
    fn a_plane_of_two_axes_keeps_the_stored_numbers() {
        let points = [[0.1, 7.0, 0.3], [0.7, 7.0, 1e9], [-3.3, 7.0, 0.2]];
        let plane = Plane::through(&points, 0.0).unwrap();
        assert_eq!(points.map(|point| plane.project(point)), points.map(|[x, _, z]| [x, z]));
    }
}
