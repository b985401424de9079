strict_front_matter: true
liquid:
  error_mode: strict
  strict_filters: true
