import asyncio

import pytest

from gateway.polling import SOON, Polling


class Clock:
    def __init__(self):
        self.time = 10 * SOON
        self.looks = 0

    def __call__(self):
        self.looks += 1
        return self.time

    async def polls_a_turn(self):
        await asyncio.sleep(0)
        before = self.looks
        await asyncio.sleep(0)
        return self.looks - before


def converse(polling, clock, gaps):
    for gap in gaps:
        clock.time += gap
        polling.on_read()
        polling.on_reply()


async def test_a_quick_client_is_polled_for_until_it_pauses():
    clock = Clock()
    polling = Polling(2, clock)
    for _ in range(2):
        converse(polling, clock, [SOON - 1] * 5)
        assert await clock.polls_a_turn() == 1
        clock.time += SOON
        assert await clock.polls_a_turn() == 0


@pytest.mark.parametrize(("cores", "gap"), [(2, SOON), (1, 1)])
async def test_there_is_no_polling_for_a_slow_client_or_on_one_core(cores, gap):
    clock = Clock()
    converse(Polling(cores, clock), clock, [gap] * 5)
    assert await clock.polls_a_turn() == 0
