import re
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import signal, stats

from hrvcourse.claims import ivanov
from hrvcourse.claims._jackknife import jackknife
from hrvcourse.claims.ivanov import amplitudes, common, regions, robustness, spectra, walkers
from hrvcourse.claims.ivanov.variants import OtherLocking, OtherNoise, SharedNoise
from hrvcourse.cohort.feedback import DECADES, exponents, tail_ratio, widths
from hrvcourse.cohort.hearts import binned_beta
from hrvcourse.verdicts import Kind, Verdict
from hrvlib import Input, StochasticFeedback, Walker, dfa, power_law_noise, wavelet_amplitude
from hrvlib.estimators.spectrum import Spectrum, spectrum
from tools.chapters import ROOT

CLAIMS = {claim.key.removeprefix("ivanov."): claim for claim in ivanov.CLAIMS}
VERDICTS = {
    Verdict.REPRODUCED: "free_walk one_level_slow one_level_crossover model_drift distributions "
    "surrogate model_phases",
    Verdict.DEPENDS: "one_level_fast one_level_rayleigh two_levels_beta two_levels_tail "
    "two_levels_bounds model_beta heart_beta same_beta model_increments region_a "
    "region_b plateau_end weights model_tail model_collapse model_night",
    Verdict.NOT_REPRODUCED: "model_true_scaling",
    Verdict.HOLDS: "heart_night",
    Verdict.DOES_NOT_HOLD: "heart_true_scaling",
    Verdict.TOO_CLOSE: "heart_increments zone region_c region_d heart_tail heart_collapse",
}


@dataclass(frozen=True)
class Noise:
    """Steady Gaussian noise about 0.7 s, on a ramp that rises by ``trend`` seconds."""

    beta: float
    trend: float = 0

    def simulate(self, n, *, rng):
        ramp = np.linspace(0, self.trend, n)
        return 0.7 + 0.05 * power_law_noise(n, self.beta, rng=rng) + ramp


def means(key, *words):
    found = [v.mean() for way, v in CLAIMS[key].results.items() if all(w in way for w in words)]
    assert found
    return np.array(found)


def ours(key, *words):
    (mean,) = means(key, *words)
    return mean


def agrees(key, values):
    low, high = CLAIMS[key].agrees
    return low <= np.mean(values) <= high


def test_verdicts_are_those_that_the_chapters_state():
    expected = {key: verdict for verdict, keys in VERDICTS.items() for key in keys.split()}
    assert len(CLAIMS) == len(ivanov.CLAIMS)
    assert {key: claim.verdict for key, claim in CLAIMS.items()} == expected
    assert {key for key in CLAIMS if CLAIMS[key].kind != Kind.CLAIM} == {"free_walk", "surrogate"}


def test_each_claim_is_shown_once():
    pages = [ROOT / "book" / f"{name}.md" for name in ("homeostasis", "feedback", "wavelets")]
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert sorted(re.findall(r'"ivanov\.(\w+)"', text)) == sorted(CLAIMS)


def test_jackknife_of_a_mean_gives_the_values_back():
    values = np.random.default_rng(0).normal(size=9)
    np.testing.assert_allclose(jackknife(np.mean, values), values)


def test_a_free_walk_has_a_slope_of_two_against_the_sine_and_is_never_flat():
    walk = np.random.default_rng(0).normal(size=2**18).cumsum()
    assert common.against_sine(spectrum(walk), 0.1, 0.3) == pytest.approx(2, abs=0.08)
    assert spectrum(walk).exponent(0.1, 0.3) == pytest.approx(1.75, abs=0.08)
    assert not agrees("one_level_slow", walkers.slowest_beta(walk))


def test_crossover_time_grows_as_the_noise_squared():
    assert ours("one_level_crossover") == pytest.approx(1 / 4, rel=0.2)


def test_only_the_searched_walker_has_both_spectrum_and_tail_and_it_leaves_its_range():
    beta, tail = (CLAIMS[f"two_levels_{name}"].agreement() for name in ("beta", "tail"))
    assert [way for way in beta if beta[way] and tail[way]] == [walkers.SEARCHED]
    assert 15 < ours("two_levels_bounds", "narrow") < 20


def test_every_open_verdict_says_what_it_turns_on():
    unsettled = [c for c in ivanov.CLAIMS if c.verdict in (Verdict.DEPENDS, Verdict.TOO_CLOSE)]
    assert [claim.key for claim in unsettled if not claim.upshot] == []
    against = {key for key, claim in CLAIMS.items() if claim.leaning == "leans against the paper"}
    assert against == {"heart_increments", "zone", "region_c"}


def test_the_plainest_fit_gives_the_papers_beta_but_the_middle_decade_is_too_steep():
    assert ours("model_beta", "as SD", "every point, all f") == pytest.approx(1.1, abs=0.03)
    assert ours("model_beta", "as SD", "log-binned, 0.0001") == pytest.approx(1.5, abs=0.05)
    assert np.abs(means("heart_beta", "–0.1") - 1.1).max() < 0.1
    as_sd, as_scale = means("same_beta", "0.001–0.01")
    assert as_sd > 0.45 and as_scale > 0.1


def test_younger_hearts_have_a_lower_beta_below_a_tenth_of_a_cycle_per_beat():
    fits = [fit for words, fit in spectra.FITS.items() if words.endswith("–0.1")]
    gaps = [spectra.beta("healthy", *f).mean() - spectra.beta("young", *f).mean() for f in fits]
    assert min(gaps) > 0.05 and max(gaps) < 0.45


def test_one_moving_level_has_the_beta_of_two():
    lone = Walker([Input(0.03, (0.7, 0.9))], 1.4)
    assert agrees("two_levels_beta", common.ensemble(lone, binned_beta, 8))


def test_jumps_with_noise_added_have_much_the_models_spectrum_and_frozen_levels_do_not():
    rr, levels = StochasticFeedback().walker().simulate_with_levels(2**17, rng=0)
    median = np.median(np.repeat(levels, [1, 3] + [1] * 7, axis=0), axis=0)
    kicks = np.random.default_rng(0).normal(0, 0.022, rr.size)
    added = median + signal.lfilter([1], [1, -0.8], kicks)
    np.testing.assert_allclose(exponents(added, DECADES), exponents(rr, DECADES), atol=0.25)
    unfading = median + np.random.default_rng(0).permutation(added - median)
    assert exponents(unfading, DECADES) != pytest.approx(exponents(rr, DECADES), abs=0.25)
    assert binned_beta(StochasticFeedback(t_lock=1e9).simulate(2**16, rng=0)) < 0.4


def test_one_fixed_level_can_have_a_hearts_amplitudes_from_8_to_32_beats():
    rr = Walker([Input(0.002, 0.8)], 1.4).simulate(2**17, rng=0)
    assert agrees("model_tail", tail_ratio(wavelet_amplitude(rr, 8)))
    in_hearts = amplitudes.day_widths("young").mean(axis=0)
    np.testing.assert_allclose(widths(rr)[-1, :3], in_hearts[:3], atol=0.1)


def test_the_models_night_is_too_slow_and_raises_alpha():
    day, night = (StochasticFeedback(n_sympathetic=n).simulate(2**16, rng=0) for n in (7, 1))
    assert night.mean() == pytest.approx(1.2, abs=0.06)
    assert dfa(night).exponent(64, 1024) > dfa(day).exponent(64, 1024)


@pytest.mark.parametrize("key", ["model", "heart"])
def test_increments_tilt_the_spectrum_by_two(key):
    total = means(f"{key}_increments", "–0.1") + means(f"{key}_beta", "–0.1")
    np.testing.assert_allclose(total, 2, atol=0.03)


def test_a_true_power_law_has_one_beta_by_every_fit_and_no_drift():
    for fit in spectra.FITS.values():
        assert spectra.beta(Noise(1.1), *fit).mean() == pytest.approx(1.1, abs=0.08)
    assert not agrees("model_drift", spectra.drift(Noise(1.1)))


def test_increments_do_remove_a_bend_that_a_trend_made():
    assert agrees("model_true_scaling", spectra.drift_left(Noise(1, trend=2)))


def test_white_noise_is_not_in_the_zone():
    assert not agrees(
        "zone", robustness.furthest_in_any([Noise(0)], "healthy", "every point", [(1e-2, 0.1)])
    )


def test_the_zones_criterion_passes_a_power_law_and_fails_a_setting_that_one_fit_would_pass():
    def passes(model, bands):
        distance = robustness.furthest_in_any([model], common.EVERYONE, "every point", bands)
        return agrees("zone", distance)

    outside = StochasticFeedback(t_lock=8000, sigma=1)
    assert passes(Noise(1.2), DECADES)
    assert passes(outside, [(1e-4, 0.1)]) and not passes(outside, DECADES)


def test_end_of_plateau_is_where_the_two_parts_are_equal():
    f = np.logspace(-6, -0.5, 56)
    assert regions.end_of_plateau(Spectrum(f, 1 + (7e-4 / f) ** 2)) == pytest.approx(7e-4, rel=0.03)


def test_plateau_ends_at_the_square_root_of_the_locking_time():
    shorter, longer = means("plateau_end")
    assert np.log10(10 * longer / shorter) == pytest.approx(0.5, abs=0.15)


@pytest.mark.parametrize("shape", ["Gaussian", "uniform"])
def test_other_noises_have_the_same_strength(shape):
    steps = np.diff(OtherNoise(shape).simulate(2**15, rng=1))
    usual = np.diff(StochasticFeedback().simulate(2**15, rng=1))
    assert steps.std() == pytest.approx(usual.std(), rel=0.04)
    assert stats.kurtosis(steps) < stats.kurtosis(usual)


@pytest.mark.parametrize(
    ("shape", "law"), [("exponential", stats.expon(0, 1000)), ("uniform", stats.uniform(0, 2000))]
)
def test_other_locking_times_have_their_distribution(shape, law):
    levels = OtherLocking(shape).levels(2**17, np.random.default_rng(0))
    holds = np.concatenate([np.diff(np.flatnonzero(np.diff(row))) for row in levels[1:]])
    assert stats.kstest(holds, law.cdf).statistic < 0.06
    assert levels[1].min() >= 0.9 and levels[2:].max() <= 1


def test_shared_noise_multiplies_the_net_pull():
    walker, rng = StochasticFeedback().walker(), np.random.default_rng(1)
    drawn = rng.laplace(0, 0.5 / np.sqrt(2), 2**12)
    levels = walker.simulate_with_levels(2**12, rng=rng)[1]
    rr = SharedNoise().simulate(2**12, rng=1)
    pull = np.array([each.weight for each in walker.inputs]) @ np.where(rr < levels, 1, -1)
    np.testing.assert_allclose(np.diff(rr), (pull * (1 + drawn))[:-1], atol=1e-12)


def test_steady_gaussian_noise_collapses_but_holds_nothing_in_its_phases():
    assert not agrees("model_phases", amplitudes.excess_width(Noise(1), 3))
    assert agrees("model_collapse", amplitudes.collapse(Noise(1), 3))


def test_surrogate_has_rayleighs_width():
    assert ours("surrogate") == pytest.approx(np.sqrt(4 / np.pi - 1), abs=0.01)


def test_hearts_meet_the_criteria_that_the_model_is_held_to():
    for key in ("heart_collapse", "heart_tail"):
        assert all(CLAIMS[key].agreement().values())
    agreeing = [way for way, agreed in CLAIMS["model_collapse"].agreement().items() if agreed]
    assert all("order 1" in way for way in agreeing)


def test_night_is_broader_only_where_the_parasympathetic_input_wins():
    two, one, none = means("model_night", "SD/mean")
    assert two < 1 < one < none
