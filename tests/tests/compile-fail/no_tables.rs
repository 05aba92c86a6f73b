stateplane::zone!(new_jersey);

fn main() {
    let _ = new_jersey::TABLE_I;
}
