"""The wiring. In: links and uploads. Out: pages and files, by way of the cache and jobs. It holds no economics."""
