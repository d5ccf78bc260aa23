"""The open economy. In: productivity, world prices, tariffs and taxes. Out: prices, trade and welfare.

Labor and capital are fully employed, and the price of capital and the exchange rate adjust.
"""
