$schema: https://json-schema.org/draft/2020-12/schema
description: >
  The workflow's config. docs/workflow.md explains the keys. A scan's grid, options and species
  also take the parameters of a relic call, which scan_schema.py adds.

$defs:
  positive: &positive { type: number, exclusiveMinimum: 0 }
  text: &text { type: string, minLength: 1 }
  # Snakemake would read braces in a path as a wildcard.
  folder: &folder { type: string, pattern: "^[^{}-][^{}]*$" }
  density: &density { type: number, exclusiveMinimum: 0, maximum: 1000 }
  m_axis: &m_axis
    type: object
    required: [min, max, per_decade]
    additionalProperties: false
    properties:
      min: &mass { type: number, minimum: 1.0e-6, maximum: 1.0e+16 }
      max: *mass
      per_decade: *density
  x_axis: &x_axis
    type: object
    required: [min, max, per_decade]
    additionalProperties: false
    properties:
      min: &x { type: number, minimum: 1.0e-6, maximum: 1.0e+10 }
      max: *x
      per_decade: *density
  particle:
    properties: &particle
      colours: { type: integer, minimum: 1, maximum: 1000 }
      representation: { type: [string, integer] }
      self_conjugate: { type: boolean }
      flavours: { type: [number, "null"], minimum: 0 }
      spin: { type: number, enum: [0, 0.5] }
      charge: { type: number }
      hypercharge: { type: number }
      transitions: { type: boolean }
      triplet_decay_ratio: { type: number, minimum: 0 }
      triplet_decays: { type: boolean }
      boson_mass: { type: number, minimum: 0 }
  grid: &grid
    type: object
    additionalProperties: false
    properties: { m: *m_axis, x: *x_axis }

type: object
additionalProperties: false
properties:
  conventions: { type: string, enum: [paper, released] }
  include: &include { type: [string, array, "null"], items: *text }
  n_max: { type: integer, minimum: 1, maximum: 1000 }
  models: { type: [string, array], items: *text }
  custom_models:
    type: [object, "null"]
    additionalProperties:
      type: object
      required: [colours, coupling]
      additionalProperties: false
      properties:
        <<: *particle
        include: *include
        schemes:
          type: array
          minItems: 1
          uniqueItems: true
          items: { type: string, enum: [cutoff, plateau] }
        grid: *grid
        coupling:
          type: [number, string, object]
          exclusiveMinimum: 0
          additionalProperties: false
          properties:
            flavours: { type: integer, minimum: 0 }
            alpha: *positive
            scale: *positive
            loops: { type: integer, enum: [1, 2] }
            ir_scale: *positive
            file: *text
            function: *text
            reads: { type: [string, array], items: *text }
  scans:
    type: [object, "null"]
    additionalProperties:
      type: object
      required: [model, grid]
      additionalProperties: false
      properties:
        model:
          type: [string, object, array]
          required: [colours]
          additionalProperties: false
          properties: &model_fields
            <<: *particle
            coupling: { type: [number, string] }
          minItems: 1
          items:
            type: [string, object]
            required: [model]
            additionalProperties: false
            properties:
              model:
                type: [string, object]
                required: [colours]
                additionalProperties: false
                properties: *model_fields
        grid:
          type: object
          minProperties: 1
          additionalProperties: false
        solve: { type: string }
        options:
          type: object
          additionalProperties: false
          properties:
            alpha: { type: [number, string] }
            include: *include
            sommerfeld: { type: boolean }
            bound_states: { type: boolean }
            n_max: { type: integer, minimum: 1, maximum: 1000 }
            tolerance: *positive
            target: *positive
            bounds: { type: array, items: *positive, minItems: 2, maxItems: 2 }
        summary: { type: boolean }
        uncertainty: { type: boolean }
        points_per_job: { type: integer, minimum: 1 }
  grids:
    type: object
    additionalProperties: false
    properties:
      running: *grid
      frozen:
        type: object
        additionalProperties: false
        properties: { x: *x_axis }
  alpha_s:
    type: object
    additionalProperties: false
    properties:
      alpha_mz: *positive
      m_z: *positive
      m_charm: *positive
      m_bottom: *positive
      m_top: *positive
  released_tables: { type: [string, "null"] }
  garny_heisig_grid: { type: [string, "null"] }
  figure6_masses:
    type: array
    minItems: 1
    maxItems: 6
    uniqueItems: true
    items: { type: number, minimum: 1.0e+4, maximum: 1.0e+7 }
  checks:
    type: object
    additionalProperties: false
    properties:
      interpolation_tolerance: *positive
      interpolation_samples: { type: integer, minimum: 2, maximum: 500 }
      reference_n_max: { type: integer, minimum: 2, maximum: 1000 }
      unitarity_n_max: { type: integer, minimum: 300, maximum: 10000 }
      widths_per_decade: { type: integer, minimum: 1, maximum: 50 }
  masses_per_job: { type: integer, minimum: 1 }
  results_dir: *folder
  figures_dir: *folder
