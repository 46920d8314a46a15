import numpy as np
import pytest

from core.machines.dynamic_rates import dynamic_rates
from core.machines.histories import Histories

DAYS = 1092


def rates_after(*failures, days=DAYS):
    """The rates 45 days after a log of like machines, each with its days of failure."""
    machine = np.repeat(np.arange(len(failures)), [len(times) for times in failures])
    ends = np.full(len(failures), float(days))
    histories = Histories.of(machine, np.concatenate(failures), 0 * ends, ends)
    return dynamic_rates(histories, np.zeros(len(failures), int), days, 45)


def every(gap, start=0, end=DAYS):
    return np.arange(start + gap / 2, end, gap)


def test_a_bad_actor_keeps_its_rate_and_does_not_raise_its_peers():
    found = rates_after(every(4), *[every(20)] * 9)
    assert found == pytest.approx([1 / 4, *[1 / 20] * 9], rel=0.08)


def test_a_change_of_the_whole_fleet_is_followed_sooner_than_one_machines():
    doubled = [np.append(every(30, day - 15, 900), every(15, 900 + day / 2)) for day in range(30)]
    steady = [every(30, day - 15) for day in range(1, 30)]
    together, alone = rates_after(*doubled), rates_after(doubled[0], *steady)
    # A change fades, so the forecast stays below the new rate.
    assert 1 / 30 < alone[0] < 1.5 / 30 < together[0] < 2 / 30


@pytest.mark.parametrize("efold", [600, -600])
def test_rising_and_falling_rates_are_followed(efold):
    # The rate is 0.3 exp(day / efold) a day, so failure k comes at efold ln(1 + k / (0.3 efold)).
    count = 0.3 * efold * np.expm1(DAYS / efold)
    found = rates_after(efold * np.log1p(np.arange(0.5, count) / (0.3 * efold)))
    assert found[0] == pytest.approx(0.3 * np.exp((DAYS + 45) / efold), rel=0.15)


@pytest.mark.parametrize("days", [28, DAYS, 20_000])
@pytest.mark.parametrize("count", [0, 1, 500])
def test_no_failures_or_all_on_one_day_give_a_positive_rate(days, count):
    found = rates_after(np.full(count, days / 2), np.empty(0), days=days)
    assert (found > 0).all()
    assert (found < (count + 1) / days * 2).all()
