import { useEffect, useState } from 'react';
import {
  type DefaultValues,
  type FieldErrors,
  type FieldPath,
  type FieldPathValue,
  type FieldValues,
  get,
  set as setPath,
  useForm,
  useWatch,
} from 'react-hook-form';
import type { z } from 'zod';
import { type FieldProblems, schemaProblems, serverProblems } from './field-problems';
import type { FormValidation } from './form';

interface SchemaFormOptions<Values> {
  /** The initial values, or with `controlled` the current ones. */
  values: Values;
  /** For a form whose values are owned by its parent. */
  controlled?: boolean;
  /** The schema that the server applies to the request. */
  schema: z.ZodType;
  toRequest: (values: Values) => unknown;
  /** The name of the field for a path in the request, such as `role.arn`. By default they are the same. */
  fieldOf?: (path: string) => string;
  /** Rules that the schema does not have. Their messages take priority. */
  check?: (values: Values) => FieldProblems;
}

export interface FieldStatus {
  name: string;
  problem: string | undefined;
}

export interface SchemaForm<Values extends FieldValues> extends FormValidation {
  values: Values;
  set: (change: Partial<Values>) => void;
  /** The first thing that is wrong, whether or not its field shows it yet. */
  problem: string | undefined;
  /** A field's name and error. The error of an `unfinished` field, by default an empty one, waits for a submit. */
  status: (name: string, unfinished?: boolean) => FieldStatus;
  /** All the props of a field that edits one value as it is. */
  field: <Name extends FieldPath<Values>>(
    name: Name,
    unfinished?: boolean,
  ) => FieldStatus & {
    value: FieldPathValue<Values, Name>;
    onChange: (value: FieldPathValue<Values, Name>) => void;
  };
}

/** The fields that failed in the last attempt to submit. */
interface Failure {
  element: HTMLFormElement;
  fields: string[];
  serverError?: Error;
}

function focusFirst({ element, fields }: Failure): void {
  const invalid = [...element.elements].filter((control) =>
    fields.includes(control.getAttribute('name') ?? ''),
  );
  for (const control of invalid) control.closest('details')?.setAttribute('open', '');
  const input = invalid[0]?.querySelector('input') ?? invalid[0];
  if (input instanceof HTMLElement) input.focus();
}

/** The state of a large form, checked against the request's schema as the user types. Pass it to `Form` as `validation`. */
export function useSchemaForm<Values extends FieldValues>(
  options: SchemaFormOptions<Values>,
): SchemaForm<Values> {
  const { controlled, schema, toRequest, fieldOf = (path) => path, check } = options;
  const problemsOf = (values: Values): [name: string, message: string][] =>
    Object.entries(check?.(values) ?? {})
      .flatMap(([name, message]): [string, string][] => (message ? [[name, message]] : []))
      .concat(schemaProblems(schema, toRequest(values)).map(([path, message]) => [fieldOf(path), message]));

  const { control, formState, getValues, handleSubmit, setError, setValue, trigger } = useForm<Values>({
    defaultValues: options.values as DefaultValues<Values>,
    shouldFocusError: false,
    resolver: (own) => {
      const found = problemsOf(controlled ? options.values : own);
      if (found.length === 0) return { values: own, errors: {} };
      const errors: FieldErrors<Values> = {};
      for (const [name, message] of found.toReversed()) setPath(errors, name, { type: 'validate', message });
      return { values: {}, errors };
    },
  });
  useWatch({ control });
  const values = controlled ? options.values : { ...getValues() };
  const { errors, isSubmitted } = formState;
  const problems = problemsOf(values);

  // The whole form is checked again, since a rule can involve several fields or the current time.
  const checked = JSON.stringify([values, problems]);
  useEffect(() => void trigger(), [trigger, checked]);

  const [failure, setFailure] = useState<Failure>();
  useEffect(() => failure && focusFirst(failure), [failure]);

  const status = (name: string, unfinished = get(values, name) === ''): FieldStatus => ({
    name,
    problem:
      unfinished && !isSubmitted
        ? undefined
        : (get(errors, name) as { message?: string } | undefined)?.message,
  });
  return {
    values,
    set(change) {
      for (const [name, value] of Object.entries(change))
        setValue(name as FieldPath<Values>, value as FieldPathValue<Values, FieldPath<Values>>);
    },
    problem: problems[0]?.[1],
    status,
    field: (name, unfinished) => ({
      ...status(name, unfinished),
      value: get(values, name) as FieldPathValue<Values, typeof name>,
      onChange: (value) => setValue(name, value),
    }),
    submit(element, onValid) {
      void handleSubmit(onValid)().then(() =>
        setFailure({ element, fields: problemsOf(getValues()).map(([name]) => name) }),
      );
    },
    showServerError(element, error) {
      const named = serverProblems(error);
      const found = named.filter(([path]) => element.elements.namedItem(fieldOf(path)) !== null);
      for (const [path, message] of found.toReversed())
        setError(fieldOf(path) as FieldPath<Values>, { type: 'server', message });
      // If some part of the refusal has no field, the whole of it also stays above the buttons.
      const serverError = found.length === named.length ? error : undefined;
      if (found.length > 0)
        setFailure({ element, fields: found.map(([path]) => fieldOf(path)), serverError });
    },
    errorForForm(error) {
      const withoutField =
        failure &&
        problems.find(([name]) => failure.fields.includes(name) && !failure.element.elements.namedItem(name));
      if (withoutField) return new Error(withoutField[1]);
      return error === failure?.serverError ? null : error;
    },
  };
}
