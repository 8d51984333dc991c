//! Classifies a slice of cubics, and measures the features of each.

fn main() -> Result<(), cuspid::Error> {
    let cubics = [
        [[0.0, 0.0], [0.0, 55.0], [45.0, 100.0], [100.0, 100.0]],
        [[0.0, 0.0], [50.0, 0.0], [50.0, 80.0], [100.0, 80.0]],
        [[0.0, 0.0], [150.0, 100.0], [-50.0, 100.0], [100.0, 0.0]],
    ];
    let classes = cuspid::classify_cubics(&cubics);
    for (cubic, class) in cubics.iter().zip(&classes) {
        println!("curve {}, shape {}", class.curve, class.shape);
        for found in cuspid::measure_features(cubic, None)? {
            let [x, y] = found.point;
            println!("  {} at ({x:.1}, {y:.1}), of size {:.1}", found.feature.name(), found.size);
        }
    }
    Ok(())
}
