graph [
  name "Abilene"
  source "The Internet Topology Zoo (Knight, Nguyen, Falkner, Bowden, Roughan), CC BY 4.0, as packaged by TopoHub (Jurkiewicz); cut down to names, positions and links"
  node [
    id 0
    label "New York"
    longitude -74.01
    latitude 40.71
  ]
  node [
    id 1
    label "Chicago"
    longitude -87.65
    latitude 41.85
  ]
  node [
    id 2
    label "Washington DC"
    longitude -77.04
    latitude 38.9
  ]
  node [
    id 3
    label "Seattle"
    longitude -122.33
    latitude 47.61
  ]
  node [
    id 4
    label "Sunnyvale"
    longitude -122.04
    latitude 37.37
  ]
  node [
    id 5
    label "Los Angeles"
    longitude -118.24
    latitude 34.05
  ]
  node [
    id 6
    label "Denver"
    longitude -104.98
    latitude 39.74
  ]
  node [
    id 7
    label "Kansas City"
    longitude -94.63
    latitude 39.11
  ]
  node [
    id 8
    label "Houston"
    longitude -95.36
    latitude 29.76
  ]
  node [
    id 9
    label "Atlanta"
    longitude -84.39
    latitude 33.75
  ]
  node [
    id 10
    label "Indianapolis"
    longitude -86.16
    latitude 39.77
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 0
    target 2
  ]
  edge [
    source 1
    target 10
  ]
  edge [
    source 2
    target 9
  ]
  edge [
    source 3
    target 4
  ]
  edge [
    source 3
    target 6
  ]
  edge [
    source 4
    target 5
  ]
  edge [
    source 4
    target 6
  ]
  edge [
    source 5
    target 8
  ]
  edge [
    source 6
    target 7
  ]
  edge [
    source 7
    target 8
  ]
  edge [
    source 7
    target 10
  ]
  edge [
    source 8
    target 9
  ]
  edge [
    source 9
    target 10
  ]
]
