import { z } from 'zod';
import { pageOf, pageQuery } from '@/lib/model/schemas/common';
import { displayNameSchema, groupSchema } from '@/lib/model/schemas/team';
import { listGroups, readGroup, removeGroup, saveGroup, setMember } from '@/lib/auth/groups';
import { readUser } from '@/lib/auth/users';
import { type Finder, route } from '../frame/route';

const fieldsSchema = z.object({
  name: displayNameSchema,
  claimValue: z
    .string()
    .regex(/^\P{Cc}{1,500}$/u, 'Give 1 to 500 characters, or null.')
    .nullable()
    .optional(),
});

const findGroup: Finder = async ({ db }, { params }) => {
  const { name } = await readGroup(db, params.id ?? '');
  const member = params.userId && (await readUser(db, params.userId));
  return { about: member ? `${member.email} in ${name}` : name };
};

const needs = 'console:manage';
const oneGroup = { needs, find: findGroup, path: '/groups/{id}' } as const;
const oneMember = { needs, find: findGroup, path: '/groups/{id}/members/{userId}' } as const;

export const groupRoutes = [
  route(
    {
      method: 'get',
      path: '/groups',
      summary: 'List groups by name',
      needs,
      action: 'group.list',
      query: z.object(pageQuery),
      reply: pageOf(groupSchema),
    },
    ({ runtime, query }) => listGroups(runtime.db, query),
  ),
  route(
    {
      method: 'post',
      path: '/groups',
      summary: 'Create a group',
      needs,
      action: 'group.create',
      body: fieldsSchema,
      reply: groupSchema,
      creates: true,
    },
    ({ runtime, body }) => saveGroup(runtime, body),
  ),
  route(
    {
      ...oneGroup,
      method: 'patch',
      summary: 'Rename a group, or change its claim value',
      action: 'group.change',
      body: fieldsSchema.partial(),
      reply: groupSchema,
    },
    ({ runtime, params, body }) => saveGroup(runtime, { ...body, id: params.id }),
  ),
  route(
    { ...oneGroup, method: 'delete', summary: 'Remove a group and its grants', action: 'group.remove' },
    ({ runtime, params }) => removeGroup(runtime.db, params.id),
  ),
  route(
    { ...oneMember, method: 'put', summary: 'Add a member', action: 'group.add-member' },
    ({ runtime, params }) => setMember(runtime.db, params.id, params.userId, true),
  ),
  route(
    { ...oneMember, method: 'delete', summary: 'Remove a member', action: 'group.remove-member' },
    ({ runtime, params }) => setMember(runtime.db, params.id, params.userId, false),
  ),
];
