from salmoncast.api.shared.reply_cache import LARGEST_REPLY, MOST_BYTES, ReplyCache


def test_the_reply_longest_unread_makes_room_and_a_huge_one_is_not_kept():
    cache, fit = ReplyCache(), MOST_BYTES // LARGEST_REPLY
    for key in range(fit + 1):
        cache.put(key, bytes(LARGEST_REPLY))
        cache.get(0)
    cache.put("huge", bytes(LARGEST_REPLY + 1))
    assert [key for key in [*range(fit + 1), "huge"] if cache.get(key) is None] == [1, "huge"]


def test_a_series_is_never_served_from_an_earlier_write_or_an_earlier_stock(demo):
    stock = "/v1/stocks/written-again"

    def write_and_read(value):
        demo.put(stock, json={"name": "Again"})
        demo.put(f"{stock}/series/returns", json={"observations": [{"year": 2000, "value": value}]})
        return demo.get(f"{stock}/series/returns").json()["observations"][0]["value"]

    assert [write_and_read(1), write_and_read(2)] == [1, 2]
    assert demo.get(f"{stock}/series/returns?revision=1").json()["observations"][0]["value"] == 1
    demo.delete(stock)
    assert write_and_read(3) == 3
    demo.delete(f"{stock}/series/returns")
    assert demo.get(f"{stock}/series/returns").status_code == 404
    demo.delete(stock)
