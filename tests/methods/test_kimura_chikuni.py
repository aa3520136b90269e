import numpy as np
import pytest
from scipy.optimize import minimize

from reddbook.methods.estimate import NoEstimateError
from reddbook.methods.kimura_chikuni import iterate, kimura_chikuni, resample

# Grover and Kormos: Tables 4a, 4f and 4j.
BASIN = [[46, 4, 0, 0], [1, 324, 22, 0], [0, 27, 54, 1], [0, 0, 0, 1]]
LATE_FALL = [[29, 1, 0, 0], [4, 49, 33, 0], [1, 2, 67, 2], [0, 0, 1, 1]]
SPRING = [[26, 1, 0, 0], [1, 86, 8, 0], [0, 17, 69, 1], [0, 0, 1, 0]]


@pytest.mark.parametrize(
    ("reads", "validation", "printed"),
    [
        ([24, 172, 388, 1], BASIN, [0.04161, 0.02679, 0.92819, 0.00342]),
        ([2, 23, 123, 3], LATE_FALL, [0.01468, 0, 0.89512, 0.09020]),
    ],
)
def test_appendix_f_inside_and_on_the_boundary(reads, validation, printed):
    assert kimura_chikuni(reads, validation) == pytest.approx(printed, abs=5e-6)
    assert iterate(reads, validation, 1e-10, 100_000) == pytest.approx(printed, abs=5e-6)


def test_an_ill_conditioned_matrix_against_a_general_optimizer():
    reads, matrix = np.array([2, 314, 107, 0]), np.array(SPRING) / np.sum(SPRING, axis=0)
    fit = minimize(
        lambda p: -reads[:3] @ np.log((matrix @ p)[:3]) / reads.sum(),
        np.full(4, 0.25),
        bounds=[(0, 1)] * 4,
        constraints={"type": "eq", "fun": lambda p: p.sum() - 1},
        tol=1e-14,
    )
    shares = kimura_chikuni(reads, SPRING)
    assert shares == pytest.approx(fit.x, abs=1e-5)
    assert shares[0] == shares[2] == 0


@pytest.mark.parametrize("ages", [2, 3, 4, 6])
@pytest.mark.parametrize("size", [2, 30, 5000])
def test_every_answer_meets_the_conditions_for_a_maximum(ages, size):
    rng = np.random.default_rng(ages * size)
    readers = rng.dirichlet(np.full(ages, 0.3), (2000, ages))
    validation = rng.multinomial(rng.integers(1, size + 1, (2000, ages)), readers).swapaxes(1, 2)
    reads = rng.multinomial(size, rng.dirichlet(np.full(ages, 0.3), 2000)) * validation.any(axis=2)
    reads, validation = reads[reads.any(axis=1)], validation[reads.any(axis=1)]
    shares = kimura_chikuni(reads, validation)
    matrix = validation / validation.sum(axis=1, keepdims=True)
    expected = np.einsum("nia,na->ni", matrix, shares) * reads.sum(axis=1, keepdims=True)
    slope = np.einsum("nia,ni->na", matrix, reads / np.maximum(expected, 1e-300))
    assert shares.min() >= 0
    assert shares.sum(axis=1) == pytest.approx(1)
    assert slope.max() < 1 + 1e-6
    assert np.abs(shares * (slope - 1)).max() < 1e-7


def test_a_draw_does_not_depend_on_its_neighbors():
    rng = np.random.default_rng(1)
    reads, matrices = resample([2, 23, 123, 3], 20, rng), resample(LATE_FALL, 20, rng)
    for solve in (kimura_chikuni, lambda r, m: iterate(r, m, 5e-5, 500)):
        alone = [solve(r, m) for r, m in zip(reads, matrices, strict=True)]
        assert solve(reads, matrices) == pytest.approx(np.array(alone), abs=1e-10)


def test_where_many_answers_fit_it_is_the_one_that_the_iteration_reaches():
    singular = [[46, 4, 0, 0], [1, 324, 22, 0], [0, 27, 54, 2], [0, 0, 0, 0]]
    limit = iterate([28, 225, 152, 0], singular, 1e-13, 100_000)
    assert kimura_chikuni([28, 225, 152, 0], singular) == pytest.approx(limit, abs=1e-9)


def test_one_step_by_hand():
    assert iterate([3, 1], [[4, 1], [1, 4]], 0, 1) == pytest.approx([0.65, 0.35])


def test_resampling_keeps_each_column_at_its_size():
    copies = resample(BASIN, 4000, np.random.default_rng(1))
    assert (copies.sum(axis=1) == [47, 355, 76, 2]).all()
    assert copies.mean(axis=0) == pytest.approx(np.array(BASIN), abs=0.3)


def test_samples_that_the_matrix_cannot_explain():
    never_read_old = [[9, 0, 0], [0, 9, 1], [0, 0, 0]]
    assert kimura_chikuni([5, 0, 5], never_read_old) == pytest.approx([0.5, 0, 0.5])
    assert np.isnan(kimura_chikuni([0, 0, 0], never_read_old)).all()
    with pytest.raises(NoEstimateError, match="no known-age scales"):
        kimura_chikuni([5, 5], [[3, 0], [1, 0]])
