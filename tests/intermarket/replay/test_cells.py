from intermarket.replay import cells


def test_caches_are_bounded():
    cache = cells.Cache(str)
    assert all(cache[number] == str(number) for number in range(cells.CACHE_SIZE + 5))
    assert len(cache) == 5
