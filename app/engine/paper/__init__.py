"""The algorithms of Hao, Wu, Chien and Gen (2013): CEDA and the two GAs that it is compared with."""
