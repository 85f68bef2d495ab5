// Generated from openapi/*.yaml by `npm run posthog:generate-types`. Do not edit.

export interface paths {
  '/api/projects/{project_id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Needs `project:read`, which many keys lack. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Project'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/personal_api_keys/@current/': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path?: never;
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description The calling key. Needs no scope. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['KeyInfo'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/organizations/{organization_id}/members/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        organization_id: string;
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
        };
        header?: never;
        path: {
          organization_id: string;
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Needs `organization_member:read`. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['MemberPage'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/actions/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Has no `next`. Without a limit it holds every action. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['ActionPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['ActionBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Action'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/actions/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description A deleted action is still a 200, with `deleted` set. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Action'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['ActionBody'];
        };
      };
      responses: {
        /** @description Updated. Setting `deleted` removes or restores it; DELETE is a 405. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Action'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/actions/{id}/references/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Up to 50 of the insights, experiments, cohorts and Hog functions that use the action. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['ActionReference'][];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/alerts/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          insight_id?: number;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Newest first. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['AlertPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['AlertBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Alert'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/alerts/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description The alert. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Alert'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Deleted for good. */
        204: {
          headers: {
            [name: string]: unknown;
          };
          content?: never;
        };
      };
    };
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['AlertBody'];
        };
      };
      responses: {
        /** @description Updated. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Alert'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/annotations/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          search?: string;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Includes the organization-wide annotations of other projects. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['AnnotationPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['AnnotationBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Annotation'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/annotations/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description A deleted annotation is a 404. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Annotation'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['AnnotationBody'];
        };
      };
      responses: {
        /** @description Updated. Setting `deleted` removes or restores it; DELETE is a 405. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Annotation'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/cohorts/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Newest first. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['CohortPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['CohortBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Cohort'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/cohorts/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description A deleted cohort is still a 200, with `deleted` set. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Cohort'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['CohortBody'];
        };
      };
      responses: {
        /** @description Updated. Setting `deleted` removes or restores it; DELETE is a 405. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Cohort'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/dashboards/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          search?: string;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Rows have no tiles, filters or variables. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['DashboardPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['DashboardBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Dashboard'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/dashboards/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description A deleted dashboard is a 404. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Dashboard'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['DashboardBody'];
        };
      };
      responses: {
        /** @description Updated. Setting `deleted` removes or restores it; DELETE is a 405. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Dashboard'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/event_definitions/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          ordering?: string;
          event_type?: string;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Pages are stable only with `ordering=name`, and `count` may be capped. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['EventDefinitionPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['EventDefinitionBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['EventDefinition'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/event_definitions/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description A missing id may be a 500 rather than a 404. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['EventDefinition'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Deleted for good. */
        204: {
          headers: {
            [name: string]: unknown;
          };
          content?: never;
        };
      };
    };
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['EventDefinitionBody'];
        };
      };
      responses: {
        /** @description Updated. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['EventDefinition'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/event_definitions/by_name/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query: {
          name: string;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description An unknown name is a 404. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['EventDefinition'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/event_schemas/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          event_definition?: string;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Older servers refuse personal API keys with a 403. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['EventSchemaPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['EventSchemaBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['EventSchema'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/event_schemas/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get?: never;
    put?: never;
    post?: never;
    delete: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Deleted for good. */
        204: {
          headers: {
            [name: string]: unknown;
          };
          content?: never;
        };
      };
    };
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/experiments/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          archived?: boolean;
          feature_flag_id?: number;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Archived ones come only with `archived=true`. Newer servers leave the metrics out. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['ExperimentPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['ExperimentBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Experiment'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/experiments/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description A deleted experiment is a 404. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Experiment'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['ExperimentBody'];
        };
      };
      responses: {
        /** @description Updated. Setting `deleted` removes or restores it; DELETE is a 405. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Experiment'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/feature_flags/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          archived?: boolean;
          search?: string;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Newer servers list archived flags only with `archived=true`. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['FlagPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['FlagBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Flag'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/feature_flags/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description A deleted flag is still a 200, with `deleted` set. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Flag'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['FlagBody'];
        };
      };
      responses: {
        /** @description Updated. Setting `deleted` removes or restores it; DELETE is a 405. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Flag'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/feature_flags/evaluation_reasons/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query: {
          distinct_id: string;
          /** @description A JSON object. */
          groups?: string;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Every flag, by key. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Evaluations'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/insights/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
          basic?: boolean;
          order?: string;
          short_id?: string;
          saved?: boolean;
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Pages are stable only with `order=id`. Basic rows have no `deleted`, `alerts` or `result`. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['InsightPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['InsightBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Insight'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/insights/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Takes the id or the short id. A deleted insight is a 404. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Insight'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['InsightBody'];
        };
      };
      responses: {
        /** @description Updated. Setting `deleted` removes or restores it; DELETE is a 405. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['Insight'];
          };
        };
      };
    };
    trace?: never;
  };
  '/api/projects/{project_id}/query/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get?: never;
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['QueryBody'];
        };
      };
      responses: {
        /** @description The results. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['QueryResult'];
          };
        };
        /** @description Still running. */
        202: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['QueryResult'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/query/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Done. A failed query is a 400 or a 500, and an expired one a 404. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['QueryPoll'];
          };
        };
        /** @description Still running. */
        202: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['QueryPoll'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/schema_property_groups/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: {
          /** @description Newer servers cut it to 1000. */
          limit?: components['parameters']['limit'];
          offset?: components['parameters']['offset'];
        };
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Older servers refuse personal API keys with a 403. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['PropertyGroupPage'];
          };
        };
      };
    };
    put?: never;
    post: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['PropertyGroupBody'];
        };
      };
      responses: {
        /** @description Created. */
        201: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['PropertyGroup'];
          };
        };
      };
    };
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/api/projects/{project_id}/schema_property_groups/{id}/': {
    parameters: {
      query?: never;
      header?: never;
      path: {
        project_id: components['parameters']['project'];
        id: components['parameters']['id'];
      };
      cookie?: never;
    };
    get: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description The group. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['PropertyGroup'];
          };
        };
      };
    };
    put?: never;
    post?: never;
    delete: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody?: never;
      responses: {
        /** @description Deleted for good. */
        204: {
          headers: {
            [name: string]: unknown;
          };
          content?: never;
        };
      };
    };
    options?: never;
    head?: never;
    patch: {
      parameters: {
        query?: never;
        header?: never;
        path: {
          project_id: components['parameters']['project'];
          id: components['parameters']['id'];
        };
        cookie?: never;
      };
      requestBody: {
        content: {
          'application/json': components['schemas']['PropertyGroupBody'];
        };
      };
      responses: {
        /** @description Updated. */
        200: {
          headers: {
            [name: string]: unknown;
          };
          content: {
            'application/json': components['schemas']['PropertyGroup'];
          };
        };
      };
    };
    trace?: never;
  };
}
export type webhooks = Record<string, never>;
export interface components {
  schemas: {
    Project: {
      id: number;
      name?: string;
      organization?: string;
      timezone?: string;
      /** @description 1 is Monday. 0 and null are Sunday. */
      week_start_day?: number | null;
      test_account_filters?: components['schemas']['Open'][];
    };
    /** @description An empty or null list means no restriction. */
    KeyInfo: {
      label?: string;
      scopes?: string[] | null;
      scoped_teams?: number[] | null;
      scoped_organizations?: string[] | null;
    };
    MemberPage: components['schemas']['Page'] & {
      results: components['schemas']['Member'][];
    };
    Member: {
      id: string;
      user: components['schemas']['User'];
      level?: number;
    };
    ActionReference: {
      type: string;
      /** @description An insight's is its short id. */
      id: string;
      name: string;
    };
    ActionPage: components['schemas']['Page'] & {
      results: components['schemas']['Action'][];
    };
    Action: {
      id: number;
      name: string | null;
      description?: string;
      tags?: components['schemas']['Tags'];
      steps?: components['schemas']['Open'][];
      post_to_slack?: boolean;
      slack_message_format?: string;
      pinned_at?: string | null;
      deleted?: boolean;
      /** @description Set when the steps were saved but do not compile. */
      bytecode_error?: string | null;
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    ActionBody: {
      name?: string | null;
      description?: string;
      tags?: components['schemas']['Tags'];
      steps?: components['schemas']['Open'][];
      post_to_slack?: boolean;
      slack_message_format?: string;
      pinned_at?: string | null;
      deleted?: boolean;
    };
    AlertPage: components['schemas']['Page'] & {
      results: components['schemas']['Alert'][];
    };
    /** @description The insight and the users are written as ids and read as objects. */
    Alert: {
      id: string;
      insight: components['schemas']['Insight'];
      subscribed_users: components['schemas']['User'][];
      name?: string;
      enabled?: boolean;
      threshold?: components['schemas']['Open'];
      condition?: {
        [key: string]: unknown;
      } | null;
      config?: {
        [key: string]: unknown;
      } | null;
      detector_config?: {
        [key: string]: unknown;
      } | null;
      calculation_interval?: string;
      skip_weekend?: boolean | null;
      schedule_restriction?: {
        [key: string]: unknown;
      } | null;
      state?: string;
      snoozed_until?: string | null;
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    AlertBody: {
      insight?: number;
      subscribed_users?: number[];
      name?: string;
      enabled?: boolean;
      threshold?: components['schemas']['Open'];
      condition?: {
        [key: string]: unknown;
      } | null;
      config?: {
        [key: string]: unknown;
      } | null;
      detector_config?: {
        [key: string]: unknown;
      } | null;
      calculation_interval?: string;
      skip_weekend?: boolean | null;
      schedule_restriction?: {
        [key: string]: unknown;
      } | null;
    };
    AnnotationPage: components['schemas']['Page'] & {
      results: components['schemas']['Annotation'][];
    };
    Annotation: {
      id: number;
      content: string | null;
      date_marker?: string | null;
      scope?: string;
      /** @description An insight id. */
      dashboard_item?: number | null;
      dashboard_id?: number | null;
      creation_type?: string;
      deleted?: boolean;
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    AnnotationBody: {
      content?: string | null;
      date_marker?: string | null;
      scope?: string;
      /** @description An insight id. */
      dashboard_item?: number | null;
      dashboard_id?: number | null;
      creation_type?: string;
      deleted?: boolean;
    };
    CohortPage: components['schemas']['Page'] & {
      results: components['schemas']['Cohort'][];
    };
    Cohort: {
      id: number;
      name: string | null;
      description: string;
      filters?: {
        [key: string]: unknown;
      } | null;
      query?: {
        [key: string]: unknown;
      } | null;
      groups?: components['schemas']['Open'][] | null;
      is_static?: boolean;
      deleted?: boolean;
      count?: number | null;
      is_calculating?: boolean;
      experiment_set?: number[];
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    /** @description Every PATCH of a dynamic cohort recalculates it. `query` is for static cohorts only. */
    CohortBody: {
      name?: string | null;
      description?: string;
      filters?: {
        [key: string]: unknown;
      } | null;
      query?: {
        [key: string]: unknown;
      } | null;
      is_static?: boolean;
      deleted?: boolean;
    };
    /** @description An object that the tool passes through whole, such as a query, a filter or a metric. */
    Open: {
      [key: string]: unknown;
    };
    Page: {
      count?: number;
      /** @description May name another host, so it is never followed. */
      next?: string | null;
    };
    /** @description Trimmed, lower-cased and unordered. Sending them replaces the whole set. */
    Tags: string[];
    User: {
      id: number;
      uuid?: string;
      email: string;
      first_name?: string;
      last_name?: string;
    };
    /** @description Null for what PostHog made by itself. */
    Creator: components['schemas']['User'] | null;
    DashboardPage: components['schemas']['Page'] & {
      results: components['schemas']['Dashboard'][];
    };
    Dashboard: {
      id: number;
      name: string | null;
      description: string;
      pinned?: boolean;
      tags?: components['schemas']['Tags'];
      deleted?: boolean;
      creation_mode?: string;
      filters?: {
        [key: string]: unknown;
      } | null;
      variables?: {
        [key: string]: unknown;
      } | null;
      tiles?: components['schemas']['Tile'][] | null;
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    /** @description POST ignores `tiles` and `variables`. Older servers ignore an empty `filters`. */
    DashboardBody: {
      name?: string | null;
      description?: string;
      pinned?: boolean;
      tags?: components['schemas']['Tags'];
      deleted?: boolean;
      filters?: components['schemas']['Open'];
      variables?: components['schemas']['Open'];
      tiles?: components['schemas']['TileChange'][];
    };
    /** @description Has one of `insight`, `text`, `button_tile` and `widget`, or a type that is newer than this description. */
    Tile: {
      id: number;
      order?: number | null;
      color?: string | null;
      deleted?: boolean | null;
      layouts?: components['schemas']['Layouts'];
      filters_overrides?: {
        [key: string]: unknown;
      } | null;
      show_description?: boolean | null;
      transparent_background?: boolean | null;
      insight?: components['schemas']['TileInsight'] | null;
      text?: components['schemas']['TileText'] | null;
      button_tile?: {
        [key: string]: unknown;
      } | null;
      widget?: {
        [key: string]: unknown;
      } | null;
    };
    /** @description The query is left out on purpose, because here it has the dashboard's filters merged in. */
    TileInsight: {
      id: number;
      short_id?: string;
      name?: string | null;
      derived_name?: string | null;
      description?: string | null;
      deleted?: boolean;
    };
    TileText: {
      id?: number;
      body: string | null;
    };
    /** @description Without `id`, a text or button makes a new tile every time. Insights are attached through the insight. */
    TileChange: {
      id?: number;
      deleted?: boolean;
      color?: string | null;
      layouts?: components['schemas']['Layouts'];
      filters_overrides?: {
        [key: string]: unknown;
      } | null;
      show_description?: boolean | null;
      transparent_background?: boolean | null;
      text?: components['schemas']['TileText'];
      button_tile?: components['schemas']['Open'];
    };
    Layouts: {
      sm?: components['schemas']['Box'];
      xs?: components['schemas']['Box'];
    };
    /** @description A place on the grid, which has 12 columns for `sm`. Older servers also store partial boxes. */
    Box: {
      x?: number;
      y?: number;
      w?: number;
      h?: number;
    };
    EventDefinitionPage: components['schemas']['Page'] & {
      results: components['schemas']['EventDefinition'][];
    };
    EventDefinition: {
      id: string;
      name: string;
      description?: string | null;
      tags?: components['schemas']['Tags'];
      verified?: boolean;
      hidden?: boolean | null;
      default_columns?: string[] | null;
      primary_property?: string | null;
      enforcement_mode?: string;
      owner?: components['schemas']['Creator'];
      last_seen_at?: string | null;
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    /** @description A PATCH may ignore `name`. */
    EventDefinitionBody: {
      name?: string;
      description?: string | null;
      tags?: components['schemas']['Tags'];
      verified?: boolean;
      hidden?: boolean | null;
      default_columns?: string[];
      primary_property?: string | null;
      enforcement_mode?: string;
      owner?: number | null;
    };
    EventSchemaPage: components['schemas']['Page'] & {
      results: components['schemas']['EventSchema'][];
    };
    EventSchema: {
      id: string;
      event_definition: string;
      property_group: components['schemas']['PropertyGroup'];
    };
    EventSchemaBody: {
      event_definition: string;
      property_group_id: string;
    };
    ExperimentPage: components['schemas']['Page'] & {
      results: components['schemas']['Experiment'][];
    };
    Experiment: {
      id: number;
      name: string;
      description?: string | null;
      feature_flag_key: string;
      /** @description Only on create. */
      type?: string | null;
      parameters?: {
        [key: string]: unknown;
      } | null;
      metrics?: components['schemas']['Open'][] | null;
      metrics_secondary?: components['schemas']['Open'][] | null;
      primary_metrics_ordered_uuids?: string[] | null;
      secondary_metrics_ordered_uuids?: string[] | null;
      exposure_criteria?: {
        [key: string]: unknown;
      } | null;
      stats_config?: {
        [key: string]: unknown;
      } | null;
      holdout_id?: number | null;
      only_count_matured_users?: boolean;
      start_date?: string | null;
      end_date?: string | null;
      conclusion?: string | null;
      conclusion_comment?: string | null;
      archived?: boolean;
      deleted?: boolean | null;
      status?: string | null;
      feature_flag?: components['schemas']['Open'];
      saved_metrics?: components['schemas']['Open'][];
      exposure_cohort?: number | null;
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    ExperimentBody: {
      name?: string;
      description?: string | null;
      feature_flag_key?: string;
      /** @description Only on create. */
      type?: string | null;
      parameters?: {
        [key: string]: unknown;
      } | null;
      metrics?: components['schemas']['Open'][] | null;
      metrics_secondary?: components['schemas']['Open'][] | null;
      primary_metrics_ordered_uuids?: string[] | null;
      secondary_metrics_ordered_uuids?: string[] | null;
      exposure_criteria?: {
        [key: string]: unknown;
      } | null;
      stats_config?: {
        [key: string]: unknown;
      } | null;
      holdout_id?: number | null;
      only_count_matured_users?: boolean;
      start_date?: string | null;
      end_date?: string | null;
      conclusion?: string | null;
      conclusion_comment?: string | null;
      archived?: boolean;
      deleted?: boolean | null;
      saved_metrics_ids?: components['schemas']['Open'][] | null;
      allow_unknown_events?: boolean;
      update_feature_flag_params?: boolean;
    };
    FlagPage: components['schemas']['Page'] & {
      results: components['schemas']['Flag'][];
    };
    Flag: {
      id: number;
      key: string;
      /** @description The description. */
      name?: string;
      filters?: components['schemas']['Open'];
      active?: boolean;
      archived?: boolean;
      deleted?: boolean;
      tags?: components['schemas']['Tags'];
      version?: number;
      ensure_experience_continuity?: boolean | null;
      evaluation_runtime?: string | null;
      bucketing_identifier?: string | null;
      is_remote_configuration?: boolean | null;
      has_encrypted_payloads?: boolean | null;
      status?: string;
      last_called_at?: string | null;
      experiment_set?: number[] | null;
      usage_dashboard?: number | null;
      updated_at?: string | null;
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    /** @description A stale `version` is refused only together with `original_flag`, the values as last read. */
    FlagBody: {
      key?: string;
      /** @description The description. */
      name?: string;
      filters?: components['schemas']['Open'];
      active?: boolean;
      archived?: boolean;
      deleted?: boolean;
      tags?: components['schemas']['Tags'];
      version?: number;
      ensure_experience_continuity?: boolean | null;
      evaluation_runtime?: string | null;
      bucketing_identifier?: string | null;
      is_remote_configuration?: boolean | null;
      has_encrypted_payloads?: boolean | null;
      original_flag?: components['schemas']['Open'];
      _should_create_usage_dashboard?: boolean;
    };
    Evaluations: {
      [key: string]: components['schemas']['Evaluation'];
    };
    Evaluation: {
      /** @description A variant's key or whether the flag is on. */
      value: boolean | string;
      evaluation: {
        reason: string;
        condition_index?: number | null;
      };
    };
    InsightPage: components['schemas']['Page'] & {
      results: components['schemas']['Insight'][];
    };
    Insight: {
      id: number;
      short_id: string;
      name: string | null;
      derived_name?: string | null;
      description?: string | null;
      query?: {
        [key: string]: unknown;
      } | null;
      tags?: components['schemas']['Tags'];
      favorited?: boolean;
      saved?: boolean;
      deleted?: boolean;
      dashboard_tiles?: components['schemas']['InsightTile'][];
      /** @description May be left out. Read dashboard_tiles instead. */
      dashboards?: number[];
      alerts?: components['schemas']['Open'][];
      /** @description Null unless something has computed it. */
      result?: unknown;
      last_modified_at?: string;
      last_modified_by?: components['schemas']['Creator'];
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    InsightTile: {
      id: number;
      dashboard_id: number;
      deleted?: boolean | null;
    };
    InsightBody: {
      name?: string | null;
      description?: string | null;
      query?: components['schemas']['Open'];
      tags?: components['schemas']['Tags'];
      favorited?: boolean;
      saved?: boolean;
      deleted?: boolean;
      /** @description Replaces the whole set. */
      dashboards?: number[];
    };
    QueryBody: {
      query: components['schemas']['Open'];
      /** @description A label for the query log. */
      name?: string;
      /** @enum {string} */
      refresh?:
        | 'blocking'
        | 'force_blocking'
        | 'async'
        | 'lazy_async'
        | 'force_async'
        | 'async_except_on_cache_miss'
        | 'force_cache';
    };
    QueryResult: {
      /** @description Its shape depends on the kind of query. */
      results?: unknown;
      columns?: unknown[] | null;
      types?: unknown[] | null;
      hasMore?: boolean | null;
      is_cached?: boolean;
      last_refresh?: string | null;
      timezone?: string;
      resolved_date_range?: {
        [key: string]: unknown;
      } | null;
      /** @description Trends give an empty string on success. */
      error?: string | null;
      query_status?: components['schemas']['QueryStatus'] | null;
    } & {
      [key: string]: unknown;
    };
    QueryPoll: {
      query_status: components['schemas']['QueryStatus'];
    };
    QueryStatus: {
      id: string;
      complete?: boolean | null;
      error?: boolean | null;
      error_message?: string | null;
      /** @description The whole response of the finished query. */
      results?: unknown;
    };
    PropertyGroupPage: components['schemas']['Page'] & {
      results: components['schemas']['PropertyGroup'][];
    };
    PropertyGroup: {
      id: string;
      name: string;
      description?: string;
      properties?: components['schemas']['SchemaProperty'][];
      events?: components['schemas']['Open'][];
      created_at?: string | null;
      created_by?: components['schemas']['Creator'];
    };
    /** @description Sending `properties` replaces them all and changes their ids. */
    PropertyGroupBody: {
      name?: string;
      description?: string;
      properties?: components['schemas']['SchemaProperty'][];
    };
    SchemaProperty: {
      id?: string;
      name: string;
      property_type: string;
      description?: string;
      is_required?: boolean;
      is_optional_in_types?: boolean;
    };
  };
  responses: never;
  parameters: {
    project: number;
    id: number | string;
    /** @description Newer servers cut it to 1000. */
    limit: number;
    offset: number;
  };
  requestBodies: never;
  headers: never;
  pathItems: never;
}
export type $defs = Record<string, never>;
export type operations = Record<string, never>;
