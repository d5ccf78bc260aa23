"""The paper's closure. In: productivity. Out: prices, output and welfare, with trade fixed and labor adjusting."""
