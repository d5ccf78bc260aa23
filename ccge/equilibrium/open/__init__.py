"""The open economy. In: productivity, world prices, tariffs and taxes. Out: prices, trade and welfare.

Labor is fully employed, and the price of capital and the exchange rate adjust. `markets` holds the equations, for one
economy, for many cases of it, or for all the countries of a world.
"""
