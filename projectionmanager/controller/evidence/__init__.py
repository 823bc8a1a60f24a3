"""Every estimate of an area's levels together, and what a scenario takes from them."""
