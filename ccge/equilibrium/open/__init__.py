"""The open economy. In: productivity, world prices, tariffs and taxes. Out: prices, trade and welfare.

Labor is fully employed, and the price of capital and the exchange rate adjust. The `equations` serve one
economy, many cases of it, or all the countries of a world.
"""
